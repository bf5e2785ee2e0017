package ticks

import (
	"slices"

	"github.com/kitahama-go/ose"
	"github.com/kitahama-go/ose/internal/fault"
	"github.com/kitahama-go/ose/internal/num"
	"github.com/shopspring/decimal"
)

// Reference holds the prices that a [Width] is measured from.
type Reference struct {
	// Price is the middle of the range: for daily limits, the previous settlement price.
	Price decimal.Decimal
	// Base is needed only by widths that rest on another price: an index
	// option's quarterly base, or the base price of an option's security.
	Base decimal.Decimal
}

// Width is a formula for the distance from a reference price to either end of
// a range. The zero Width is unknown, and using it is an [ose.ErrUnknown].
type Width struct {
	size func(*Table, Reference) (decimal.Decimal, error)
}

// Amount is a fixed width.
func Amount(amount decimal.Decimal) Width {
	return Width{func(*Table, Reference) (decimal.Decimal, error) {
		return amount, fail.NotNegative("a width", amount)
	}}
}

// Unbounded is the width that allows every price in the table.
func Unbounded() Width { return Amount(decimal.NewFromInt(num.Limit - 1)) }

// Percent is a percentage of the reference price.
func Percent(rate decimal.Decimal) Width { return percentOf(Reference.price, rate) }

// PercentOfBase is a percentage of [Reference.Base].
func PercentOfBase(rate decimal.Decimal) Width { return percentOf(Reference.base, rate) }

func (r Reference) price() (decimal.Decimal, error) {
	return r.Price, fail.NotNegative("a reference price", r.Price)
}

func (r Reference) base() (decimal.Decimal, error) {
	return r.Base, fail.Positive("Reference.Base", r.Base)
}

func percentOf(pick func(Reference) (decimal.Decimal, error), rate decimal.Decimal) Width {
	return Width{func(_ *Table, r Reference) (decimal.Decimal, error) {
		value, err := pick(r)
		if err := fault.First(err, fail.NotNegative("a rate", rate)); err != nil {
			return decimal.Decimal{}, err
		}
		return num.Percent(value, rate), nil
	}}
}

// Steps is n times the tick at the reference price.
func Steps(n int64) Width {
	return Width{func(t *Table, r Reference) (decimal.Decimal, error) {
		price, err := t.RoundNearest(r.Price)
		if err := fault.First(err, fail.Count("a number of ticks", n, 0, num.Limit)); err != nil {
			return decimal.Decimal{}, err
		}
		tick, err := t.TickAt(price)
		return num.Times(tick, n), err
	}}
}

// Tier is the width for prices of From or more.
type Tier struct {
	From  decimal.Decimal
	Width Width
}

// ByPrice picks among ascending tiers by the reference price.
func ByPrice(tiers ...Tier) Width { return tiered(Reference.price, tiers) }

// ByBase picks among ascending tiers by [Reference.Base].
func ByBase(tiers ...Tier) Width { return tiered(Reference.base, tiers) }

func tiered(pick func(Reference) (decimal.Decimal, error), tiers []Tier) Width {
	tiers = slices.Clone(tiers)
	return Width{func(t *Table, r Reference) (decimal.Decimal, error) {
		value, err := pick(r)
		if err != nil {
			return decimal.Decimal{}, err
		}
		var chosen Width
		for i, tier := range tiers {
			if err := fail.NotNegative("the start of a tier", tier.From); err != nil {
				return decimal.Decimal{}, err
			}
			if i > 0 && !tier.From.GreaterThan(tiers[i-1].From) {
				return decimal.Decimal{}, fail.Invalid(num.String(tier.From), "starts a tier out of ascending order")
			}
			if !value.LessThan(tier.From) {
				chosen = tier.Width
			}
		}
		return chosen.Size(t, r)
	}}
}

// RoundedDown is w cut to a multiple of unit.
func (w Width) RoundedDown(unit decimal.Decimal) Width {
	return Width{func(t *Table, r Reference) (decimal.Decimal, error) {
		size, err := w.Size(t, r)
		if err := fault.First(err, fail.Positive("a rounding unit", unit)); err != nil {
			return decimal.Decimal{}, err
		}
		return num.Quo(size, unit, 0).Mul(unit), nil
	}}
}

// Plus is the sum of two widths.
func (w Width) Plus(more Width) Width { return w.plusTimes(more, 1) }

func (w Width) plusTimes(more Width, n int64) Width {
	return Width{func(t *Table, r Reference) (decimal.Decimal, error) {
		a, errA := w.Size(t, r)
		b, errB := more.Size(t, r)
		if err := fault.First(errA, errB); err != nil {
			return decimal.Decimal{}, err
		}
		return a.Add(num.Times(b, n)), nil
	}}
}

// IsKnown reports whether w is not the zero Width.
func (w Width) IsKnown() bool { return w.size != nil }

// Size returns the width at a reference, before the ends of a range are moved to ticks.
func (w Width) Size(t *Table, r Reference) (decimal.Decimal, error) {
	if !w.IsKnown() {
		return decimal.Decimal{}, fail.Hinted(ose.ErrUnknown, "", "the width", "is not known", "supply the exchange's figure")
	}
	if _, _, err := t.scale(r.Price); err != nil {
		return decimal.Decimal{}, err
	}
	size, err := w.size(t, r)
	if err != nil {
		return decimal.Decimal{}, err
	}
	return size, nil
}

// Around returns the table's prices within the width of the reference price.
// Both ends are rounded inward to a tick, and stop at the ends of the table.
func (w Width) Around(t *Table, r Reference) (Range, error) { return between(t, r, w, w) }

func between(t *Table, r Reference, down, up Width) (Range, error) {
	below, errDown := down.Size(t, r)
	above, errUp := up.Size(t, r)
	if err := fault.First(errDown, errUp); err != nil {
		return Range{}, err
	}
	if !t.grid().IsSigned() {
		if err := fail.Positive("a reference price", r.Price); err != nil {
			return Range{}, err
		}
	}
	lowest, highest := t.grid().Bounds()
	inside := func(price decimal.Decimal) decimal.Decimal {
		return decimal.Min(decimal.Max(price, t.clamped(lowest)), t.clamped(highest))
	}
	low, errLow := t.RoundUp(inside(r.Price.Sub(below)))
	high, errHigh := t.RoundDown(inside(r.Price.Add(above)))
	if err := fault.First(errLow, errHigh); err != nil {
		return Range{}, err
	}
	if low.GreaterThan(high) {
		return Range{}, fail.New(ErrOffTick, "Rule 26.9", num.String(r.Price), "has no tick within "+num.String(above)+" of it")
	}
	return Range{low, high}, nil
}
