package calendar

import "github.com/kitahama-go/ose/internal/enum"

// Group is a set of products that share their hours (Rules 18.1 and 26.3).
type Group uint8

// The groups. Hours are known from 2016-07-19, unless a comment says otherwise.
const (
	IndexFutures      Group = iota + 1 // all but those of the next three groups
	MainIndexFutures                   // Nikkei 225, its mini and TOPIX, which have non-cancel minutes
	VolatilityFutures                  // Nikkei 225 VI
	TAIEXFutures                       // no night session
	IndexOptions
	JGB                 // futures and options
	InterestRateFutures // from 2023-05-29
	SecuritiesOptions
	Commodities         // futures and options, and the petroleum index, from 2020-07-27
	Rubber              // from 2020-07-27
	TSEIndexOptions2010 // the Tokyo Stock Exchange's, from 2010-04-01 to 2011-11-18
)

// String returns the group in plain words.
func (g Group) String() string {
	return enum.Name(g, "", "index futures", "main index futures", "volatility futures", "TAIEX futures", "index options",
		"JGB", "interest rate futures", "securities options", "commodities", "rubber", "TSE index options")
}

// datedHours apply to sessions that start on or after a calendar day.
type datedHours struct {
	from Date
	Hours
}

type groupRules struct {
	history        []datedHours
	until          Date // the last trading day; zero while the hours stand
	holidayTrading bool // Rule 19.5
	assumedBefore  Date // earlier hours rest in part on inference
}

// hhmm is a time in a table: 845 is 08:45.
type hhmm int

func (t hhmm) clock() TimeOfDay { return Clock(int(t/100), int(t%100)) }

func session(kind SessionKind, preOpen, open, preClose, end hhmm) SessionHours {
	return SessionHours{Kind: kind, PreOpen: preOpen.clock(), Open: open.clock(), PreClose: preClose.clock(), Close: end.clock()}
}

func from(day string, tradingDayEnd hhmm, sessions ...SessionHours) datedHours {
	return datedHours{MustParseDate(day), Hours{sessions, tradingDayEnd.clock()}}
}

// nonCancel adds the non-cancel minutes, which precede every auction but the day's closing one.
func nonCancel(h SessionHours) SessionHours {
	h.NonCancelOpen, h.NonCancelClose = true, h.Kind == NightSession
	return h
}

// nightsNotHeld are the evenings given up to a change of trading system.
var nightsNotHeld = [...]string{"2021-09-17"}

// rules returns a group's hours. The latest rows are Rules 18.1 and 26.3;
// earlier ones are from the exchange's notices. The trading day's end before
// 2024-11-05 is assumed to be 16:00, as TSE Rule 3(1) has it.
func (g Group) rules() (groupRules, bool) {
	var (
		day2016     = session(DaySession, 800, 845, 1510, 1515)
		day2024     = session(DaySession, 800, 845, 1540, 1545)
		lateDay2016 = session(DaySession, 800, 900, 1510, 1515)
		lateDay2024 = session(DaySession, 800, 900, 1540, 1545)
		night2016   = session(NightSession, 1615, 1630, 2925, 2930)
		night2021   = session(NightSession, 1615, 1630, 2955, 3000)
		night2024   = session(NightSession, 1645, 1700, 2955, 3000)
		evening2016 = session(NightSession, 1615, 1630, 1855, 1900)
		evening2024 = session(NightSession, 1645, 1700, 1855, 1900)

		bondMorning   = session(MorningSession, 800, 845, 1100, 1102)
		bondAfternoon = session(AfternoonSession, 1205, 1230, 1500, 1502)
		bondNight2016 = session(NightSession, 1525, 1530, 2925, 2930)
		bondNight2021 = session(NightSession, 1525, 1530, 2955, 3000)
		stockMorning  = session(MorningSession, 800, 900, 1130, 1135)
	)
	r := groupRules{holidayTrading: true, assumedBefore: MustParseDate("2024-11-05")}
	switch g {
	case IndexFutures:
		r.history = []datedHours{
			from("2016-07-19", 1600, day2016, night2016),
			from("2021-09-21", 1600, day2016, night2021),
			from("2024-11-05", 1630, day2024, night2024),
		}
	case MainIndexFutures:
		r.history = []datedHours{
			from("2016-07-19", 1600, nonCancel(day2016), nonCancel(night2016)),
			from("2021-09-21", 1600, nonCancel(day2016), nonCancel(night2021)),
			from("2024-11-05", 1630, nonCancel(day2024), nonCancel(night2024)),
		}
	case VolatilityFutures:
		r.history = []datedHours{
			from("2016-07-19", 1600, lateDay2016, evening2016),
			from("2024-11-05", 1630, lateDay2024, evening2024),
		}
	case TAIEXFutures:
		r.history = []datedHours{
			from("2016-07-19", 1600, day2016),
			from("2024-11-05", 1630, day2024),
		}
	case IndexOptions:
		r.history = []datedHours{
			from("2016-07-19", 1600, lateDay2016, night2016),
			from("2021-09-21", 1600, day2016, night2021),
			from("2024-11-05", 1630, day2024, night2024),
		}
	case JGB:
		r = groupRules{history: []datedHours{
			from("2016-07-19", 1515, bondMorning, bondAfternoon, bondNight2016),
			from("2021-09-21", 1515, bondMorning, bondAfternoon, bondNight2021),
		}}
	case InterestRateFutures:
		r = groupRules{history: []datedHours{
			from("2023-05-29", 1515, bondMorning, bondAfternoon, bondNight2021),
		}}
	case SecuritiesOptions:
		r.holidayTrading = false
		r.history = []datedHours{
			from("2016-07-19", 1600, stockMorning, session(AfternoonSession, 1205, 1230, 1510, 1515)),
			from("2024-11-05", 1630, stockMorning, session(AfternoonSession, 1205, 1230, 1540, 1545)),
		}
	case Commodities:
		r.history = []datedHours{
			from("2020-07-27", 1600, day2016, night2016),
			from("2021-09-21", 1600, nonCancel(day2016), nonCancel(night2021)),
			from("2024-11-05", 1630, nonCancel(day2024), nonCancel(night2024)),
		}
	case Rubber:
		r.history = []datedHours{
			from("2020-07-27", 1600, lateDay2016, evening2016),
			from("2024-11-05", 1630, lateDay2024, evening2024),
		}
	case TSEIndexOptions2010:
		// TSE Rules 3(1) and 7.1. Order entry from 08:20 is read from TSE
		// Rule 5.2; from 12:05 and 16:15 it is assumed.
		r = groupRules{until: MustParseDate("2011-11-18"), assumedBefore: Date{dayCount}, history: []datedHours{
			from("2010-04-01", 1600,
				session(MorningSession, 820, 900, 1100, 1100),
				session(AfternoonSession, 1205, 1230, 1510, 1510),
				session(NightSession, 1615, 1630, 1900, 1900)),
		}}
	default:
		return groupRules{}, false
	}
	return r, true
}
