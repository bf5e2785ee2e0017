package calendar

import (
	"cmp"
	"time"

	"github.com/rickar/cal/v2"
)

// holiday is a rule for one day a year, over the years it applies.
type holiday struct {
	rule           *cal.Holiday
	from, to       int
	name, japanese string
}

func fixed(month time.Month, day int) *cal.Holiday { return &cal.Holiday{Month: month, Day: day} }

// in returns the holiday's day in a year, even on a weekend. Package cal counts
// days in the host's zone, and goes wrong where a clock change skips midnight,
// so its own arithmetic serves only for the equinoxes and Easter.
func (h holiday) in(year int) Date {
	r, m := h.rule, monthOf(year, h.rule.Month)
	switch {
	case r.Day != 0:
		return m.Day(r.Day)
	case m.IsValid() && r.Offset > 0:
		return m.NthWeekday(r.Offset, r.Weekday)
	case m.IsValid() && r.Offset < 0:
		return cmp.Or(m.NthWeekday(5, r.Weekday), m.NthWeekday(4, r.Weekday))
	}
	own := *r // the vernal equinox writes to its rule
	_, month, day := own.Func(&own, year).Add(12 * time.Hour).Date()
	return monthOf(year, month).Day(day)
}

// observedIn returns the day off that the holiday gives in a year.
func (h holiday) observedIn(year int) Date {
	d := h.in(year)
	for _, alternative := range h.rule.Observed {
		if alternative.Day == d.Weekday() {
			return d.AddDays(alternative.Offset)
		}
	}
	return d
}

// monthDay is a day of the year in a table: 923 is 23 September.
type monthDay int

func monthDayOf(d Date) monthDay {
	_, month, day := d.Date()
	return monthDay(int(month)*100 + day)
}

func (md monthDay) in(year int) Date { return monthOf(year, time.Month(md/100)).Day(int(md % 100)) }

// yearTable lists announced days by year.
type yearTable map[int][]monthDay

func (t yearTable) days(yield func(Date) bool) {
	for year, days := range t {
		for _, day := range days {
			if !yield(day.in(year)) {
				return
			}
		}
	}
}

func years(first, last int) Period { return Period{monthDay(101).in(first), monthDay(1231).in(last)} }
