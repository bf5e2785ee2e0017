package contracts

import (
	"slices"
	"time"

	"github.com/kitahama-go/ose/calendar"
	"github.com/kitahama-go/ose/internal/fault"
	"github.com/kitahama-go/ose/internal/num"
	"github.com/kitahama-go/ose/ticks"
	"github.com/shopspring/decimal"
)

// spec is one product's entry in the rulebook. The products_*.go files hold them.
type spec struct {
	id             ProductID
	name, japanese string
	suffix         string // ends its futures' issue codes
	jquants, kabu  string // vendors' codes
	underlying     Underlying
	class          Class
	method         Method
	hours          calendar.Group
	launch         calendar.Date // zero if it was trading before the hours are known
	end            calendar.Date // the last trading day of a product that has one
	size           history[Size] // by the first day of the contract month

	cycle                 history[cycle]
	weeklies              []weeklySeries
	expiry                dayRule
	abroad                foreignMarket // the other calendar that expiry consults
	delivery, deliveryEnd dayRule       // deliveryEnd is nil for a single day
	future                ProductID     // the future that it settles on or into
	flexibleYears         int           // how far off a flexible contract may expire; 0 if there are none

	ticks        history[tickTerms]
	strikes      history[strikeRule]
	strikePlaces int32 // decimals that a regular issue's name shows
	limits       history[PriceLimit]
	breaker      history[DynamicBreaker]
	jnet         jnetRule
	matching     MatchingTerms
}

// row is a term with its first day in force.
type row[T any] struct {
	from calendar.Date
	term T
}

// history is a term's rows, oldest first.
type history[T any] []row[T]

// always is a term that has not changed.
func always[T any](term T) history[T] { return history[T]{{term: term}} }

// since is a term that is not known before a day.
func since[T any](day string, term T) history[T] { return history[T]{{date(day), term}} }

// then adds a change.
func (h history[T]) then(day string, term T) history[T] { return h.replaced(date(day), term) }

// replaced returns a history in which term holds from a day on.
func (h history[T]) replaced(from calendar.Date, term T) history[T] {
	earlier := slices.DeleteFunc(slices.Clone(h), func(r row[T]) bool { return !r.from.Before(from) })
	return append(earlier, row[T]{from, term})
}

// on returns the row in force on a day, or nil.
func (h history[T]) on(day calendar.Date) *row[T] {
	for i := len(h) - 1; i >= 0; i-- {
		if !day.Before(h[i].from) {
			return &h[i]
		}
	}
	return nil
}

func date(literal string) calendar.Date { return calendar.MustParseDate(literal) }

// cycle says which months have a contract and when each starts.
type cycle struct {
	// periods holds the trading period in months for January to December. A
	// contract starts after the expiry that many months before its own.
	periods [12]int
	delay   int     // further business days before it starts
	anchor  dayRule // stands in for that expiry, if set
}

// months is a cycle of every step months, counted from December, with one trading period.
func months(step, period int) cycle { return cycle{}.and(step, period) }

// and sets the trading period of every step months, counted from December.
func (c cycle) and(step, period int) cycle {
	for m := step; m <= 12; m += step {
		c.periods[m-1] = period
	}
	return c
}

// in sets the trading period of particular months.
func (c cycle) in(period int, months ...time.Month) cycle {
	for _, m := range months {
		c.periods[m-1] = period
	}
	return c
}

func (c cycle) delayed(businessDays int) cycle {
	c.delay = businessDays
	return c
}

func (c cycle) after(anchor dayRule) cycle {
	c.anchor = anchor
	return c
}

// The steps of a cycle.
const monthly, evenMonths, quarterly, halfYearly, yearly = 1, 2, 3, 6, 12

// threeSerials lists the nearest three months that are not quarterly.
func threeSerials() cycle {
	return months(monthly, 5).in(4, time.February, time.May, time.August, time.November)
}

type tickTerms struct {
	outright *ticks.Table
	strategy *ticks.Table // nil if there is no strategy trading
}

func table(bands ...ticks.Band) *ticks.Table { return fault.Must(ticks.New(bands...)) }
func atMost(limit, step string) ticks.Band   { return ticks.AtMost(num.Of(limit), num.Of(step)) }
func below(limit, step string) ticks.Band    { return ticks.Below(num.Of(limit), num.Of(step)) }
func beyond(step string) ticks.Band          { return ticks.Beyond(num.Of(step)) }

// tick is a futures product's step, and its step for strategies (Rule 26.9).
func tick(outright, strategy string) tickTerms {
	return tickTerms{table(beyond(outright)), table(beyond(strategy)).Signed()}
}

// premiums is an options product's table. OSE's options have no strategy trading.
func premiums(bands ...ticks.Band) tickTerms { return tickTerms{outright: table(bands...)} }

// The first days on which OSE ran the financial and the commodity markets as they are now.
const mergedMarket, commodityMarket = "2014-03-24", "2020-07-27"

// multiplier is the size of a contract on an index.
func multiplier(yen int64) history[Size] { return always(sized(yen, yen, YenTimesPrice)) }

func sized(yenPerPoint, amount int64, unit Unit) Size {
	return Size{YenPerPoint: decimal.NewFromInt(yenPerPoint), TradingUnit: Quantity{amount, unit}}
}

// deliveredIn sets the delivery unit, in contracts.
func (s Size) deliveredIn(contracts int64) Size {
	s.DeliveryUnit = Quantity{s.TradingUnit.Amount * contracts, s.TradingUnit.Unit}
	return s
}
