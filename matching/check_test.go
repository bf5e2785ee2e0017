package matching_test

import (
	"testing"

	"github.com/kitahama-go/ose"
	"github.com/kitahama-go/ose/contracts"
	. "github.com/kitahama-go/ose/internal/testkit"
	"github.com/kitahama-go/ose/matching"
	"github.com/kitahama-go/ose/ticks"
)

var nikkeiLimits = ticks.Range{Low: Dec("46000"), High: Dec("54000")}

func TestCheck(t *testing.T) {
	for _, c := range []struct {
		issue, at, order string
		kind             error
		words            string
	}{
		{"FUT_225_270311", "2026-12-21 09:00", "1 buy 1 54000 FOK", nil, ""},
		{"FUT_225_270311", "2026-12-21 08:44", "1 buy 1 market", nil, ""},
		{"FUT_225_270311", "2027-01-11 10:00", "1 buy 1 50000 GTD 2027-01-12", nil, ""},
		{"FUT_225_280907", "2027-03-12 02:00", "1 buy 1 50000", contracts.ErrNotListed, "Rule 7"},
		{"FUT_225_270311", "2027-03-11 17:00", "1 buy 1 50000", contracts.ErrExpired, "2027-03-11"},
		{"FUT_225_270115XC", "2026-12-21 09:00", "1 buy 1 50000", matching.ErrFlexible, "Rule 18.1"},
		{"FUT_225_270311", "2026-12-19 06:00", "1 buy 1 50000", matching.ErrClosed, "next accepted at 2026-12-21 08:00; Rule 26.3"},
		{"FUT_JBL_270315", "2027-01-11 10:00", "1 buy 1 50000", matching.ErrClosed, "2027-01-12 08:00"},
		{"FUT_225_270311", "2026-12-21 09:00", "1 buy 1 50005", ticks.ErrOffTick, "Rule 26.9"},
		{"FUT_225_270311", "2026-12-21 09:00", "1 buy 1 45990", ticks.ErrBeyondLimit, "Rule 26.11"},
		{"FUT_225_270311", "2026-12-21 09:00", "1 buy -1 50000", matching.ErrQuantity, "Rule 29"},
		{"FUT_225_270311", "2026-12-21 15:41", "1 buy 1 50000 FOK", matching.ErrCondition, "before an auction"},
		{"FUT_225_270311", "2026-12-21 08:10", "1 buy 1 opening", matching.ErrCondition, "average-price"},
		{"FUT_225_270311", "2026-12-21 17:00", "1 buy 1 50000 GTD 2026-12-21", matching.ErrCondition, "from 2026-12-22 on"},
		{"FUT_NKDV_270331", "2026-12-21 09:00", "1 buy 1 market", matching.ErrCondition, "FUT_NKDV does not take"},
	} {
		if err := matching.Check(issue(c.issue), At(c.at), nikkeiLimits, order(c.order)); c.kind == nil {
			OK(t, err)
		} else {
			Refused(t, err, c.kind, c.words)
		}
	}
	Refused(t, matching.Check(issue("FUT_225_270311"), At("2026-12-21 09:00"), ticks.Range{}, order("1 buy 1 50000")), ose.ErrInvalid, "unset")
}

func TestCheckAmendAndCancel(t *testing.T) {
	nikkei, resting := issue("FUT_225_270311"), order("1 buy 5 50000")
	amend := func(at, to string) error {
		return matching.CheckAmend(nikkei, At(at), nikkeiLimits, resting, order(to))
	}
	OK(t, amend("2026-12-21 08:43:59", "1 buy 9 50010 GTC"))
	OK(t, matching.CheckCancel(nikkei, At("2026-12-21 15:44")))
	OK(t, matching.CheckCancel(issue("FUT_TPXM_270311"), At("2026-12-21 08:44")))
	Refused(t, amend("2026-12-21 08:44", "1 buy 1 50000"), matching.ErrNonCancel, "minute before")
	Refused(t, amend("2026-12-21 09:00", "1 buy 1 market"), matching.ErrCondition, "side or type")
	Refused(t, amend("2026-12-21 09:00", "1 buy 1 60000"), ticks.ErrBeyondLimit, "60000")
	Refused(t, matching.CheckCancel(nikkei, At("2026-12-22 05:59")), matching.ErrNonCancel, "minute before")
}

func TestCheckDoesNotAllocate(t *testing.T) {
	nikkei, o := issue("FUT_225_270311"), order("1 buy 1 50000.0")
	for _, at := range []string{"2025-09-12 09:00", "2026-12-21 09:00", "2027-03-11 09:00"} {
		now := At(at)
		Equal(t, at, testing.AllocsPerRun(100, func() { OK(t, matching.Check(nikkei, now, nikkeiLimits, o)) }), 0)
	}
}
