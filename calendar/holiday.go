package calendar

import (
	"time"

	"github.com/rickar/cal/v2"
)

// holiday is a rule for one day a year, over the years it applies.
type holiday struct {
	rule           *cal.Holiday
	from, to       int
	name, japanese string
}

func fixed(month time.Month, day int) *cal.Holiday {
	return &cal.Holiday{Month: month, Day: day, Func: cal.CalcDayOfMonth}
}

// actualDays yields the holiday in each of its years, even on a weekend.
func (h holiday) actualDays(yield func(Date) bool) {
	h.each(func(actual, _ time.Time) time.Time { return actual }, yield)
}

// observedDays yields the day off that the holiday gives in each of its years.
func (h holiday) observedDays(yield func(Date) bool) {
	h.each(func(_, observed time.Time) time.Time { return observed }, yield)
}

func (h holiday) each(pick func(actual, observed time.Time) time.Time, yield func(Date) bool) {
	for year := h.from; year <= h.to; year++ {
		// cal builds midnight in the host's zone. Where a clock change skips
		// that midnight it lands on the evening before, so read it at noon.
		y, m, day := pick(h.rule.Calc(year)).Add(12 * time.Hour).Date()
		if d := monthOf(y, m).Day(day); d.IsValid() && !yield(d) {
			return
		}
	}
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
