package contracts

import (
	"github.com/kitahama-go/ose/calendar"
	"github.com/kitahama-go/ose/internal/num"
	"github.com/kitahama-go/ose/ticks"
)

const securitiesOutline = "Outline of Specifications for Securities Options, 2022-04-04"

// securitiesOptions is Rules 8 to 11 and 26.9(3), for a security with an even trading unit.
func securitiesOptions() spec {
	ranges := ticks.ByBase(tiers(
		[]string{"500", "1000", "3000", "5000", "10000", "30000", "50000", "100000", "300000", "500000"},
		amounts("10", "20", "50", "100", "200", "500", "1000", "2000", "5000", "10000", "20000"))...)
	return spec{
		id: SecuritiesOptions, name: "Securities Options", japanese: "有価証券オプション", jquants: "EQOP",
		underlying: "Listed securities", class: ClassSecuritiesOptions, method: Physical, hours: calendar.SecuritiesOptions,
		cycle: always(months(monthly, 2).and(quarterly, 8)), expiry: secondFriday().businessDays(-1), flexibleYears: 3,
		strikes: always(strikeRule{coarse: Ladder{EitherSide: 2, Grid: strikeIntervals(
			below("500", "25"), below("1000", "50"), below("2000", "100"), below("5000", "200"),
			below("30000", "500"), below("50000", "1000"), below("100000", "2500"))}}),
		ticks:   since(mergedMarket, securitiesPremiums(below("50", "0.1"), below("1000", "0.5"))),
		limits:  since(limitReform, limit(published(securitiesOutline), ticks.PercentOfBase(num.Of("25")))),
		breaker: since(limitReform, breaker(published(securitiesOutline), midpoint, []ticks.Width{ranges, ranges, ranges})).then(optionReform, DynamicBreaker{}),
		jnet:    jnetRule{unit: "0.1", percent: "8", flexiblePercent: "20"},
	}
}

// securitiesPremiums completes Rule 26.9(3)a from JPY 1,000 up.
func securitiesPremiums(lowest ...ticks.Band) tickTerms {
	return premiums(append(lowest, below("3000", "1"), below("30000", "5"), below("50000", "25"),
		below("100000", "50"), below("1000000", "500"), beyond("5000"))...)
}

// strikeIntervals completes Rule 11.2(1) from JPY 100,000 up. The English text
// gives 10,000 for item k; the outline gives 100,000.
func strikeIntervals(lowest ...ticks.Band) *ticks.Table {
	return table(append(lowest, below("200000", "10000"), below("500000", "20000"), below("1000000", "50000"),
		below("2000000", "100000"), below("5000000", "200000"), below("10000000", "500000"),
		below("20000000", "1000000"), below("50000000", "2000000"), beyond("5000000"))...)
}

// fineSecuritiesStrikes is the ladder of heavily traded securities, fitted to
// JPX's daily files. They show none from JPY 100,000 up, where Rule 11 is assumed.
func fineSecuritiesStrikes() history[strikeRule] {
	rule := func(eitherSide int, lowest ...ticks.Band) strikeRule {
		return strikeRule{coarse: Ladder{EitherSide: eitherSide, Grid: strikeIntervals(append(lowest, below("1000", "25"),
			below("2000", "50"), below("5000", "100"), below("30000", "250"), below("50000", "500"), below("100000", "1000"))...)}}
	}
	return always(rule(15)).then("2026-01-01", rule(10, below("200", "5"), below("500", "10")))
}
