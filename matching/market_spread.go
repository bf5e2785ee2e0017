package matching

import (
	"github.com/kitahama-go/ose"
	"github.com/kitahama-go/ose/internal/fault"
	"github.com/kitahama-go/ose/matching/strategy"
	"github.com/shopspring/decimal"
)

// spread ties a calendar spread's book to those of its legs.
type spread struct {
	near, far *listing
	buysNear  bool // its buyer buys the near leg
}

// ListSpread opens a book for the calendar spread between two months of one
// future, with the sign convention of [strategy.Calendar]. It has no price limits
// and no closing auction, and halts while either leg does (Rules 17, 26.11 and 33.7).
//
// Each of its trades is followed by two LegTraded events. The exchange's way of
// pricing legs (Rule 24.7) was not found, so it is assumed: the near leg takes its
// last trade, or else its reference price, and the far leg differs by the spread.
// Leg trades do not count as last trades, and spreads do not match against outrights.
func (m *Market) ListSpread(near, far BookID) (BookID, error) {
	_, errNear := m.outright(near)
	_, errFar := m.outright(far)
	if err := fault.First(errNear, errFar); err != nil {
		return 0, err
	}
	l, err := m.newSpread(near, far)
	if err != nil {
		return 0, err
	}
	if err := l.loadTerms(); err != nil {
		return 0, err
	}
	if l.spread.legIsHalted() {
		l.halt = LegHalted
	}
	l.openBook()
	return m.add(l), nil
}

func (m *Market) newSpread(nearID, farID BookID) (*listing, error) {
	near, errNear := m.listing(nearID)
	far, errFar := m.listing(farID)
	if err := fault.First(errNear, errFar); err != nil {
		return nil, err
	}
	if near.spread != nil || far.spread != nil {
		return nil, fail.Invalid("a spread", "cannot be the leg of another")
	}
	calendar, err := strategy.Calendar(near.issue, far.issue)
	if err != nil {
		return nil, err
	}
	s := &spread{near, far, calendar.Legs()[0].Ratio > 0}
	for _, other := range m.listings {
		if other.spread != nil && *other.spread == *s {
			return nil, fail.New(ose.ErrDuplicate, "", calendar.String(), "already has a book")
		}
	}
	l := &listing{issue: near.issue, spread: s}
	return l, l.locate(m.now)
}

func (s *spread) legIsHalted() bool {
	return s != nil && (s.near.haltReason() != NoReason || s.far.haltReason() != NoReason)
}

// followLegs halts and reopens spreads along with their legs (Rule 33.7).
func (m *Market) followLegs(dst []MarketEvent) []MarketEvent {
	for _, l := range m.listings {
		switch halted := l.spread.legIsHalted(); {
		case l.ended:
		case halted && l.halt == NoReason:
			l.halt = LegHalted
			l.book.Collect()
			dst = m.announce(dst, l, Event{Kind: Halted, Reason: LegHalted})
		case !halted && l.halt == LegHalted:
			dst = m.reopen(dst, l)
		}
	}
	return dst
}

// appendLegs reports the two legs of a spread's trade.
func (s *spread) appendLegs(dst []MarketEvent, traded MarketEvent) []MarketEvent {
	leg := func(l *listing, price decimal.Decimal, bought bool) MarketEvent {
		e := traded
		e.Kind, e.Book, e.Price = LegTraded, l.id, price
		if !bought {
			if e.BuyID, e.SellID = e.SellID, e.BuyID; e.Side.isValid() {
				e.Side = e.Side.opposite()
			}
		}
		return e
	}
	near := s.near.grid().Decimal(s.near.tieBreak())
	far := near.Add(traded.Price)
	if s.buysNear {
		far = near.Sub(traded.Price)
	}
	return append(dst, leg(s.near, near, s.buysNear), leg(s.far, far, !s.buysNear))
}
