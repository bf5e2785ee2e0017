package calendar_test

import (
	"fmt"
	"time"

	"github.com/kitahama-go/ose/calendar"
)

func ExampleParseDate() {
	fmt.Println(calendar.ParseDate("令和８年１２月２１日"))
	_, err := calendar.ParseDate("01/05/2027")
	fmt.Println(err)
	// Output:
	// 2026-12-21 <nil>
	// calendar: "01/05/2027" does not start with a four-digit year, so its order is ambiguous (write it as 2026-12-21)
}

func ExampleParseMonth() {
	month, _ := calendar.ParseMonth("202703")
	fmt.Println(month, month.NthWeekday(2, time.Friday), month.LastDay())
	// Output: 2027-03 2027-03-12 2027-03-31
}

func ExampleDateOf() {
	fmt.Println(calendar.DateOf(time.Date(2026, 12, 20, 17, 0, 0, 0, time.UTC)))
	// Output: 2026-12-21 <nil>
}

func ExampleNewDate() {
	day, _ := calendar.NewDate(2026, time.December, 21)
	fmt.Println(day.Weekday(), day.At(calendar.Clock(8, 45)))
	// Output: Monday 2026-12-21 08:45:00 +0900 JST
}

func ExampleOSE() {
	day := calendar.MustParseDate("2026-09-22")
	closure, _ := calendar.OSE().Closure(day)
	fmt.Println(closure.Name, closure.Japanese)
	fmt.Println("business day:", calendar.OSE().IsBusinessDay(day))
	fmt.Println("traded:", calendar.OSE().IsHolidayTradingDay(day))
	// Output:
	// Citizens' Holiday 国民の休日
	// business day: false
	// traded: true
}

func ExampleNYSE() {
	closure, _ := calendar.NYSE().Closure(calendar.MustParseDate("2026-06-19"))
	fmt.Println(closure.Name)
	// Output: Juneteenth
}

func ExampleCalendar_AddBusinessDays() {
	fmt.Println(calendar.OSE().AddBusinessDays(calendar.MustParseDate("2026-12-30"), 1))
	// Output: 2027-01-04 <nil>
}

func ExampleCalendar_BusinessDays() {
	first, _ := calendar.OSE().LastBusinessDay(calendar.MustParseMonth("2026-12"))
	last, _ := calendar.OSE().FirstBusinessDay(calendar.MustParseMonth("2027-01"))
	for day := range calendar.OSE().BusinessDays(calendar.Period{First: first, Last: last}) {
		fmt.Println(day)
	}
	// Output:
	// 2026-12-30
	// 2027-01-04
}

func ExampleCalendar_WithClosure() {
	day := calendar.MustParseDate("2027-09-10")
	stormy, _ := calendar.OSE().WithClosure(day, "typhoon")
	fmt.Println(stormy.Following(day))
	fmt.Println(calendar.OSE().Following(day))
	// Output:
	// 2027-09-13 <nil>
	// 2027-09-10 <nil>
}

func ExampleSchedule_At() {
	schedule, _ := calendar.OSE().Schedule(calendar.IndexOptions)
	state, _ := schedule.At(time.Date(2026, 9, 19, 2, 0, 0, 0, calendar.Tokyo()))
	fmt.Println(state.Phase, state.Session, state.TradingDay)
	// Output: regular night 2026-09-24
}

func ExampleSchedule_Next() {
	schedule, _ := calendar.OSE().Schedule(calendar.JGB)
	at, state, _ := schedule.Next(time.Date(2026, 12, 20, 12, 0, 0, 0, calendar.Tokyo()))
	fmt.Println(at.Format("Mon 15:04"), state.Phase)
	// Output: Mon 08:00 pre-open
}

func ExampleSchedule_Sessions() {
	schedule, _ := calendar.OSE().Schedule(calendar.IndexFutures)
	sessions, _ := schedule.Sessions(calendar.MustParseDate("2027-01-12"))
	for _, s := range sessions {
		fmt.Println(s.Open.Format("Mon 15:04"), s.Close.Format("Mon 15:04"), s.Kind, s.Holiday)
	}
	// Output:
	// Fri 17:00 Sat 06:00 night false
	// Mon 08:45 Mon 15:45 day true
	// Mon 17:00 Tue 06:00 night true
	// Tue 08:45 Tue 15:45 day false
}

func ExampleSchedule_WithHours() {
	day := calendar.MustParseDate("2026-12-21")
	schedule, _ := calendar.OSE().Schedule(calendar.IndexFutures)
	hours, _ := schedule.Hours(day)
	hours.Sessions[0].Open = calendar.Clock(10, 0)
	late, _ := schedule.WithHours(day, hours)
	state, _ := late.At(day.At(calendar.Clock(9, 30)))
	fmt.Println(state.Phase)
	// Output: pre-open
}

func ExampleNewMonth() {
	month, _ := calendar.NewMonth(2026, time.December)
	fmt.Println(calendar.OSE().LastBusinessDay(month))
	// Output: 2026-12-30 <nil>
}

// The three markets reopen on different days after the lunar new year.
func ExampleHKEX() {
	newYear := calendar.MustParseDate("2026-02-17")
	fmt.Println(calendar.HKEX().Following(newYear))
	fmt.Println(calendar.TWSE().Following(newYear))
	fmt.Println(calendar.SHFE().Following(newYear))
	// Output:
	// 2026-02-20 <nil>
	// 2026-02-23 <nil>
	// 2026-02-24 <nil>
}
