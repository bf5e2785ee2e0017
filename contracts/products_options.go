package contracts

import (
	"time"

	"github.com/kitahama-go/ose/calendar"
	"github.com/kitahama-go/ose/internal/num"
	"github.com/kitahama-go/ose/ticks"
)

// optionReform changed the Nikkei options' ticks and every option's circuit breaker ranges.
const optionReform = "2025-11-17"

// indexOption fills in what every index option shares.
func indexOption(s spec) spec {
	s.class, s.method, s.expiry = ClassIndexOptions, Cash, secondFriday().businessDays(-1)
	if s.hours == 0 {
		s.hours = calendar.IndexOptions
	}
	return s
}

// premiumLimit is 4, 6, 8 or 11% of the quarterly base, by the option's own
// reference price. Each expansion adds 3%, and each part is cut to the unit.
func premiumLimit(source Source, unit string, starts ...string) history[PriceLimit] {
	rate := func(percent string) ticks.Width {
		return ticks.PercentOfBase(num.Of(percent)).RoundedDown(num.Of(unit))
	}
	normal := ticks.ByPrice(tiers(starts, []ticks.Width{rate("4"), rate("6"), rate("8"), rate("11")})...)
	return since("2022-06-01", limit(source, normal, normal.Plus(rate("3")), normal.Plus(rate("3")).Plus(rate("3"))).onBothSides())
}

// indexOptions are Rules 14 to 16, 22.2 and 26.9(5).
func indexOptions() []spec {
	halting := func(source Source, widths ...ticks.Width) DynamicBreaker {
		b := breaker(source, lastTrade, widths)
		b.Halt, b.HolidayHalt = 15*time.Second, 30*time.Second
		return b
	}
	byTicks := func(source Source) history[DynamicBreaker] {
		return since("2023-05-29", halting(source, ticks.Steps(60), ticks.Steps(10), ticks.Steps(30)))
	}
	var (
		asNikkei      = assumed("as Nikkei 225 options")
		banded        = ticks.ByPrice(tiers([]string{"100", "200", "500", "800", "1000", "2000"}, amounts("25", "50", "100", "125", "150", "200", "250"))...)
		nikkeiLimits  = premiumLimit(published(quarterlyTables), "10", "50", "200", "500")
		fiveYears     = always(months(monthly, 9).and(quarterly, 18).and(halfYearly, 60))
		threeQuarters = always(months(quarterly, 9))
		jnet          = jnetRule{unit: "0.0001", percent: "8", farPercent: "11", flexiblePercent: "11"}
		sectorJNET    = jnetRule{unit: "0.0001", percent: "11", flexiblePercent: "11", theoretical: true}
		nikkeiTicks   = since("2011-02-14", premiums(atMost("50", "1"), atMost("1000", "5"), beyond("10"))).
				then("2018-07-17", premiums(atMost("100", "1"), atMost("1000", "5"), beyond("10"))).
				then("2021-09-21", premiums(atMost("100", "1"), beyond("5"))).
				then(optionReform, premiums(atMost("300", "1"), beyond("5")))
	)
	specs := []spec{{
		id: Nikkei225Options, name: "Nikkei 225 Options", japanese: "日経225オプション", jquants: "NK225E", kabu: "NK225op",
		underlying: nikkei225, size: multiplier(1000), flexibleYears: 5,
		cycle: always(months(monthly, 12).and(quarterly, 18).and(halfYearly, 96)),
		strikes: always(strikeRule{coarse: ladder(16, "250"), fine: ladder(16, "125"), fineMonths: 3, wings: ladder(15, "1000")}).
			then("2026-02-16", strikeRule{coarse: ladder(16, "250"), fine: ladder(24, "125"), fineMonths: 3, wings: ladder(15, "1000")}),
		ticks: nikkeiTicks, limits: nikkeiLimits, jnet: jnet,
		breaker: byTicks(published(brokerPages)).then(optionReform, halting(published(brokerPages), banded, banded, banded)),
	}, {
		id: Nikkei225MiniOptions, name: "Nikkei 225 mini Options", japanese: "日経225ミニオプション", jquants: "NK225MWE", kabu: "NK225miniop",
		underlying: nikkei225, size: multiplier(100), launch: date("2023-05-29"),
		cycle:    always(months(monthly, 3)),
		weeklies: []weeklySeries{{time.Friday, 4, date("2023-05-29")}, {time.Wednesday, 4, date("2025-05-26")}},
		strikes:  always(strikeRule{coarse: ladder(24, "125")}),
		ticks:    nikkeiTicks, limits: nikkeiLimits, jnet: jnet,
		breaker: byTicks(published(brokerPages)).then(optionReform, halting(asNikkei, banded, banded, banded)),
	}, {
		id: TOPIXOptions, name: "TOPIX Options", japanese: "TOPIXオプション", jquants: "TOPIXE",
		underlying: topix, size: multiplier(10_000), launch: date(mergedMarket), cycle: fiveYears, flexibleYears: 5,
		strikes: always(strikeRule{coarse: ladder(6, "50"), fine: ladder(9, "25"), fineMonths: 3, wings: ladder(10, "100")}),
		ticks:   always(premiums(atMost("20", "0.1"), beyond("0.5"))), jnet: jnet,
		limits: premiumLimit(published(quarterlyTables), "0.5", "5", "20", "50"),
		// The Nikkei options' newer bands are in yen, and say nothing of an index a fifteenth the size.
		breaker: byTicks(asNikkei).then(optionReform, DynamicBreaker{}),
	}, {
		id: JPXNikkei400Options, name: "JPX-Nikkei 400 Options", japanese: "JPX日経インデックス400オプション",
		underlying: "JPX-Nikkei Index 400", size: multiplier(1000), launch: date("2016-07-19"), cycle: fiveYears, flexibleYears: 5,
		strikes: always(strikeRule{coarse: ladder(8, "500"), fine: ladder(8, "250"), fineMonths: 3}),
		ticks:   always(premiums(atMost("50", "1"), beyond("5"))), jnet: jnet,
		limits:  premiumLimit(published(quarterlyTables), "5", "50", "200", "500"),
		breaker: byTicks(asNikkei).then(optionReform, halting(asNikkei, banded, banded, banded)),
	}, {
		// Flexible Banks and REIT options are older than the regular ones.
		id: TOPIXBanksOptions, name: "TOPIX Banks Index Options", japanese: "東証銀行業株価指数オプション",
		underlying: "TOPIX Banks Index", size: multiplier(10_000), launch: date("2026-04-13"), cycle: threeQuarters, flexibleYears: 5,
		strikes: always(strikeRule{coarse: ladder(8, "5"), fine: ladder(8, "2.5"), fineMonths: 3}), strikePlaces: 2,
		ticks: always(premiums(beyond("0.1"))), jnet: sectorJNET,
		limits: premiumLimit(assumed("as TOPIX options"), "0.1", "5", "20", "50"),
	}, {
		id: REITOptions, name: "TSE REIT Index Options", japanese: "東証REIT指数オプション",
		underlying: "TSE REIT Index", size: multiplier(1000), launch: date("2026-04-13"), cycle: threeQuarters, flexibleYears: 5,
		strikes: always(strikeRule{coarse: ladder(8, "50"), fine: ladder(8, "25"), fineMonths: 3}),
		ticks:   always(premiums(beyond("1"))), jnet: sectorJNET,
		limits: premiumLimit(assumed("as TOPIX options"), "1", "5", "20", "50"),
	}}
	for i, s := range specs {
		specs[i] = indexOption(s)
	}
	return specs
}

// futuresOptions are Rules 13-2 to 13-5 and 16-2 to 16-4.
func futuresOptions() []spec {
	goldNormal := ticks.ByPrice(tiers([]string{"10", "40", "100"}, amounts("200", "300", "400", "550"))...)
	return []spec{{
		id: JGBOptions, name: "Options on JGB Futures", japanese: "長期国債先物オプション", jquants: "JGBLFE",
		underlying: tenYearJGB, class: ClassJGBOptions, method: IntoFutures, hours: calendar.JGB,
		size:  always(sized(1_000_000, 100_000_000, YenFaceValue)),
		cycle: always(months(monthly, 2).and(quarterly, 6)), expiry: lastBusinessDay().monthsLater(-1), future: JGB10YearFutures,
		strikes: always(strikeRule{coarse: ladder(20, "0.25")}), strikePlaces: 2,
		ticks: since(mergedMarket, premiums(beyond("0.01"))), jnet: jnetRule{unit: "0.0001", percent: "0.5"},
		limits:  since(thirdSystem, limit(published(productPage), amounts("2.1", "3")...).onBothSides()),
		breaker: since(limitReform, breaker(assumed("as 10-year JGB futures"), midpoint, amounts("0.3", "0.1", "0.15"))),
	}, {
		id: GoldOptions, name: "Options on Gold Futures", japanese: "金先物オプション",
		underlying: gold, class: ClassCommodityOptions, method: Cash, hours: calendar.Commodities, size: multiplier(100),
		cycle: always(months(evenMonths, 12).delayed(2)), expiry: expiryOf(GoldFutures).businessDays(-1), future: GoldFutures,
		strikes: always(strikeRule{coarse: ladder(20, "50")}),
		ticks:   since(commodityMarket, premiums(beyond("1"))), jnet: jnetRule{unit: "0.01", percent: "10"},
		limits: since(thirdSystem, limit(assumed("JPX's product page, read as the normal range; the two expansions were not found"),
			goldNormal, ticks.Width{}, ticks.Width{}).onBothSides()),
		breaker: since(thirdSystem, breaker(published(productPage), lastTrade, amounts("120", "40", "80"))),
	}}
}
