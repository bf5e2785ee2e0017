package calendar

import (
	"sync"
	"time"

	"github.com/rickar/cal/v2"
	"github.com/rickar/cal/v2/aa"
	"github.com/rickar/cal/v2/us"
)

// NYSE returns the New York Stock Exchange's scheduled closures, which move
// DJIA and petroleum index expiries (Rule 7.1(2) and (9)). Closures at short
// notice are left out. It is official from 1998 to 2027.
func NYSE() *Calendar { return nyse() }

// HKEX returns Hong Kong's scheduled closures, which move FTSE China 50
// expiries (Rule 7.1(4)). It is official from 2020 to 2026 and has a full
// projection for 2027. Other years lack the lunar holidays.
func HKEX() *Calendar { return hkex() }

// TWSE returns Taiwan's scheduled closures, which move TAIEX expiries
// (Rule 7.1(3)). It covers the same years as [HKEX].
func TWSE() *Calendar { return twse() }

// SHFE returns Shanghai's scheduled closures, which move Shanghai rubber
// expiries (Rule 7-5.2(2)c). The stock exchange's stand in for the futures
// exchange's. It covers the same years as [HKEX].
func SHFE() *Calendar { return shfe() }

var nyse = sync.OnceValue(func() *Calendar {
	// A Saturday New Year's Day is not observed on the Friday before.
	newYear := fixed(time.January, 1)
	newYear.Observed = []cal.AltDay{{Day: time.Sunday, Offset: 1}}
	return foreignCalendar(years(1998, lastOfficialYear), nil, []holiday{
		{newYear, 1990, 2099, "New Year's Day", ""},
		{us.MlkDay, 1998, 2099, "Martin Luther King Jr. Day", ""},
		{us.PresidentsDay, 1990, 2099, "Washington's Birthday", ""},
		{aa.GoodFriday, 1990, 2099, "Good Friday", ""},
		{us.MemorialDay, 1990, 2099, "Memorial Day", ""},
		{us.Juneteenth, 2022, 2099, "Juneteenth", ""},
		{us.IndependenceDay, 1990, 2099, "Independence Day", ""},
		{us.LaborDay, 1990, 2099, "Labor Day", ""},
		{us.ThanksgivingDay, 1990, 2099, "Thanksgiving Day", ""},
		{us.ChristmasDay, 1990, 2099, "Christmas Day", ""},
	})
})

var hkex = sync.OnceValue(func() *Calendar {
	return asianCalendar(hongKongClosures(), []monthDay{101, 501, 701, 1001, 1225, 1226}, aa.GoodFriday, aa.EasterMonday)
})

var twse = sync.OnceValue(func() *Calendar {
	return asianCalendar(taiwanClosures(), []monthDay{101, 228, 404, 501, 928, 1010, 1025, 1225})
})

var shfe = sync.OnceValue(func() *Calendar {
	return asianCalendar(shanghaiClosures(), []monthDay{101, 501, 502, 1001, 1002, 1003})
})

const scheduledClosure = "Scheduled closure"

// asianCalendar projects the years that the table lacks from the holidays of the solar calendar.
func asianCalendar(announced yearTable, fixedDays []monthDay, rules ...*cal.Holiday) *Calendar {
	for _, day := range fixedDays {
		rules = append(rules, fixed(time.Month(day/100), int(day%100)))
	}
	var holidays []holiday
	for _, rule := range rules {
		holidays = append(holidays, holiday{rule, firstYear, lastYear, scheduledClosure, ""})
	}
	return foreignCalendar(years(firstAsianYear, lastAnnouncedAsianYear), announced, holidays)
}

func foreignCalendar(official Period, announced yearTable, holidays []holiday) *Calendar {
	c := &Calendar{closures: map[Date]Closure{}, traded: map[Date]bool{}, official: official}
	for d := range announced.days {
		c.closures[d] = Closure{Kind: ForeignHoliday, Name: scheduledClosure}
	}
	for _, h := range holidays {
		for year := h.from; year <= h.to; year++ {
			if announced[year] == nil {
				c.closures[h.observedIn(year)] = Closure{Kind: ForeignHoliday, Name: h.name}
			}
		}
	}
	return c.indexed()
}
