package ledger

import (
	"slices"

	"github.com/kitahama-go/ose"
	"github.com/kitahama-go/ose/contracts"
	"github.com/kitahama-go/ose/contracts/securities"
	"github.com/kitahama-go/ose/internal/fault"
	"github.com/kitahama-go/ose/internal/num"
	"github.com/kitahama-go/ose/settlement"
)

// Adjust applies a corporate action or a merger to securities options (Rules 12
// and 53.4). Give all its changes in one call, since one issue may take another's
// name, and before the day's trades and notices in them. Changes to issues that
// nobody holds are passed over.
func (l *Ledger) Adjust(changes ...securities.Change) error {
	if err := l.check(); err != nil {
		return err
	}
	byIssue, targets := map[contracts.Issue]securities.Change{}, map[contracts.Issue]bool{}
	for _, change := range changes {
		from, errFrom := l.own(change.From)
		to, errTo := l.own(change.To)
		if err := fault.First(errFrom, errTo, fail.Count("an option's unit", change.Unit, 1, num.MaxUnit), fail.Count("a multiple", change.Multiple, 1, 1e6)); err != nil {
			return err
		}
		if _, repeated := byIssue[from]; repeated {
			return fail.New(ose.ErrDuplicate, "Rule 12", from.String(), "is changed twice")
		}
		if from.Product().Class() != contracts.ClassSecuritiesOptions || to.Product().Class() != contracts.ClassSecuritiesOptions || lastDay(from) != lastDay(to) {
			return fail.New(ose.ErrNotAllowed, "Rule 12", from.String(), "cannot become "+to.String())
		}
		change.To = to
		byIssue[from], targets[to] = change, true
	}
	adjusted := &Ledger{byIssue: map[contracts.Issue]*holdings{}}
	for _, h := range l.issues {
		change, changed := byIssue[h.issue]
		if !changed {
			change = securities.Change{To: h.issue, Unit: h.unit, Multiple: 1}
		}
		if !changed && !targets[h.issue] {
			adjusted.keep(h)
		} else if err := adjusted.keep(newHoldings(change.To, change.Unit)).absorb(h, change); err != nil {
			return err
		}
	}
	l.issues, l.byIssue = adjusted.issues, adjusted.byIssue
	return nil
}

// absorb adds copies of another issue's positions.
func (h *holdings) absorb(old *holdings, change securities.Change) error {
	if h.unit != change.Unit {
		return fail.Hinted(ose.ErrNotAllowed, "Rule 8.4", h.issue.String(), "would have two units", "give the adjusted issue a series letter")
	}
	for _, p := range old.positions {
		for _, side := range bothSides {
			from := p.side(side)
			if old.trades > 0 || old.assignment || from.free() != from.open {
				return fail.New(ose.ErrNotAllowed, "Rule 12", old.issue.String(), "has trades or notices today, so it is too late to adjust it")
			}
			if err := fault.First(fail.Count("a position", from.open, 0, settlement.MaxQuantity/change.Multiple), h.checkRoom(p.account, side, from.open*change.Multiple)); err != nil {
				return err
			}
			lots := slices.Clone(from.openLots())
			for i := range lots {
				lots[i].quantity *= change.Multiple
			}
			to := h.positionOf(p.account).side(side)
			to.open += sum(lots)
			to.carried = to.open
			to.addLots(lots)
		}
	}
	return nil
}
