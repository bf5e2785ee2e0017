package contracts

import (
	"time"

	"github.com/kitahama-go/ose/calendar"
	"github.com/kitahama-go/ose/ticks"
)

const nikkei225, topix Underlying = "Nikkei 225", "TOPIX"

// indexFuture fills in what an entry leaves to the common case: cash
// settlement on the second Friday, and the usual hours, limits and J-NET range.
func indexFuture(s spec) spec {
	s.method = Cash
	if s.class == 0 {
		s.class = ClassIndexFutures
	}
	if s.hours == 0 {
		s.hours = calendar.IndexFutures
	}
	if s.expiry == nil {
		s.expiry = secondFriday().businessDays(-1)
	}
	if s.limits == nil {
		s.limits = since(thirdSystem, limit(published(limitsPage), percents("8", "12", "16")...))
	}
	if s.jnet == (jnetRule{}) {
		s.jnet = jnetRule{unit: "0.0001", percent: "8", flexiblePercent: "24"}
	}
	return s
}

// indexFutures are Rules 5 to 7, 26.9(2) and 29(2).
func indexFutures() []spec {
	var (
		lead          = MatchingTerms{Leads: true}
		nikkeiBreaker = since(thirdSystem, breaker(published(brokerPages), lastTrade, percents("3", "0.8", "1.5")))
		topixBreaker  = since(thirdSystem, breaker(assumed("regular range from JPX; auction ranges as Nikkei 225 futures"), midpoint, percents("3", "0.8", "1.5")))
		newerBreaker  = since(thirdSystem, breaker(assumed("as TOPIX futures"), midpoint, percents("3", "0.8", "1.5")))
		asiaBreaker   = since(thirdSystem, breaker(assumed("regular range from JPX; auction ranges as DJIA futures"), midpoint, percents("3", "1", "1.5")))
		threeQuarters = always(months(quarterly, 9))
		fiveQuarters  = always(months(quarterly, 15))
		halfPoint     = since(mergedMarket, tick("0.5", "0.1"))
	)
	specs := []spec{{
		id: Nikkei225Futures, name: "Nikkei 225 Futures", japanese: "日経225先物", suffix: "18", jquants: "NK225F", kabu: "NK225",
		underlying: nikkei225, size: multiplier(1000), hours: calendar.MainIndexFutures, flexibleYears: 5,
		cycle: always(months(quarterly, 18).and(halfYearly, 96)),
		ticks: since("2012-11-26", tick("10", "1")), breaker: nikkeiBreaker, matching: lead,
	}, {
		id: Nikkei225MiniFutures, name: "Nikkei 225 mini", japanese: "日経225mini", suffix: "19", jquants: "NK225MF", kabu: "NK225mini",
		underlying: nikkei225, size: multiplier(100), hours: calendar.MainIndexFutures,
		cycle: always(threeSerials().and(quarterly, 18).and(halfYearly, 60)),
		ticks: since(mergedMarket, tick("5", "1")), breaker: nikkeiBreaker,
	}, {
		id: Nikkei225MicroFutures, name: "Nikkei 225 micro Futures", japanese: "日経225マイクロ先物", suffix: "23", jquants: "NK225MCF", kabu: "NK225micro",
		underlying: nikkei225, size: multiplier(10), launch: date("2023-05-29"),
		cycle: always(months(monthly, 3).and(quarterly, 6)),
		ticks: always(tick("5", "1")), breaker: nikkeiBreaker, jnet: jnetRule{excluded: true},
	}, {
		id: TOPIXFutures, name: "TOPIX Futures", japanese: "TOPIX先物", suffix: "05", jquants: "TOPIXF", kabu: "TOPIX",
		underlying: topix, size: multiplier(10_000), hours: calendar.MainIndexFutures, flexibleYears: 5,
		cycle: fiveQuarters.then("2025-05-26", months(quarterly, 18).and(halfYearly, 60)),
		ticks: halfPoint, breaker: topixBreaker, matching: lead,
	}, {
		id: TOPIXMiniFutures, name: "mini-TOPIX Futures", japanese: "ミニTOPIX先物", suffix: "06", jquants: "TOPIXMF", kabu: "TOPIXmini",
		underlying: topix, size: multiplier(1000), cycle: threeQuarters,
		ticks: since(mergedMarket, tick("0.25", "0.05")), breaker: topixBreaker,
	}, {
		id: JPXNikkei400Futures, name: "JPX-Nikkei 400 Futures", japanese: "JPX日経インデックス400先物", suffix: "22", jquants: "JN400F", kabu: "JPX400",
		underlying: "JPX-Nikkei Index 400", size: multiplier(100), launch: date("2014-11-25"), cycle: fiveQuarters, flexibleYears: 5,
		ticks: always(tick("5", "1")), matching: lead,
		breaker: since(thirdSystem, breaker(published(productPage), lastTrade, percents("3", "0.8", "1.5"))),
	}, {
		id: JPXPrime150Futures, name: "JPX Prime 150 Futures", japanese: "JPXプライム150指数先物", suffix: "12",
		underlying: "JPX Prime 150 Index", size: multiplier(1000), launch: date("2024-03-18"), cycle: fiveQuarters,
		ticks: halfPoint, breaker: newerBreaker, matching: lead,
	}, {
		id: Growth250Futures, name: "TSE Growth Market 250 Futures", japanese: "東証グロース市場250指数先物", suffix: "11", jquants: "MOTF", kabu: "GROWTH",
		underlying: "TSE Growth Market 250 Index", size: multiplier(1000), launch: date("2016-07-19"), cycle: fiveQuarters,
		ticks: always(tick("0.5", "0.5")).then("2017-04-03", tick("1", "0.5")), breaker: topixBreaker, matching: lead,
	}, {
		id: RNPrimeFutures, name: "RN Prime Index Futures", japanese: "RNプライム指数先物", suffix: "76",
		underlying: "Russell/Nomura Prime Index", size: multiplier(10_000), cycle: fiveQuarters,
		ticks: halfPoint, breaker: topixBreaker, matching: lead,
	}, {
		id: TOPIXCore30Futures, name: "TOPIX Core30 Futures", japanese: "TOPIX Core30先物", suffix: "63", kabu: "Core30",
		underlying: "TOPIX Core30", size: multiplier(1000), cycle: threeQuarters,
		ticks: halfPoint, breaker: topixBreaker, matching: lead,
	}, {
		id: TOPIXBanksFutures, name: "TOPIX Banks Index Futures", japanese: "東証銀行業株価指数先物", suffix: "32",
		underlying: "TOPIX Banks Index", size: multiplier(10_000), cycle: threeQuarters, flexibleYears: 5,
		ticks: since(mergedMarket, tick("0.1", "0.1")), breaker: topixBreaker, matching: lead,
	}, {
		id: REITFutures, name: "TSE REIT Index Futures", japanese: "東証REIT指数先物", suffix: "69", jquants: "REITF", kabu: "REIT",
		underlying: "TSE REIT Index", size: multiplier(1000), cycle: threeQuarters, flexibleYears: 5,
		ticks: halfPoint, breaker: topixBreaker, matching: lead,
	}, {
		id: ESGTiltedFutures, name: "S&P/JPX 500 ESG Tilted Futures", japanese: "S&P/JPX 500 ESGスコア・ティルト指数先物", suffix: "65",
		underlying: "S&P/JPX 500 ESG Score Tilted Index", size: multiplier(10_000), launch: date("2023-05-29"), cycle: threeQuarters,
		ticks: halfPoint, breaker: newerBreaker, matching: lead,
	}, {
		id: NetZero500Futures, name: "FTSE JPX Net Zero 500 Futures", japanese: "FTSE JPXネットゼロ・ジャパン500指数先物", suffix: "66",
		underlying: "FTSE JPX Net Zero Japan 500 Index", size: multiplier(10_000), launch: date("2023-05-29"), cycle: threeQuarters,
		ticks: halfPoint, breaker: newerBreaker, matching: lead,
	}, {
		id: NikkeiClimateFutures, name: "Nikkei Climate Index Futures", japanese: "日経平均気候変動1.5℃目標指数先物", suffix: "67",
		underlying: "Nikkei 225 Climate Change 1.5°C Target Index", size: multiplier(1000), launch: date("2023-05-29"), cycle: threeQuarters,
		ticks: always(tick("10", "1")), breaker: newerBreaker, matching: lead,
	}, {
		id: DJIAFutures, name: "DJIA Futures", japanese: "NYダウ先物", suffix: "73", jquants: "DJIAF", kabu: "DOW",
		underlying: "DJIA", size: multiplier(100), cycle: always(months(quarterly, 12)),
		expiry: weekday(3, time.Friday).precedingOpen(inOsaka | abroad), abroad: newYork,
		ticks: since(mergedMarket, tick("1", "1")), matching: lead,
		limits:  since(thirdSystem, limit(published(limitsPage), percents("7", "13", "20")...)),
		breaker: since(thirdSystem, breaker(published(productPage), midpoint, percents("3", "1", "1.5"))),
	}, {
		id: TAIEXFutures, name: "TAIEX Futures", japanese: "台湾加権指数先物", suffix: "78",
		underlying: "TAIEX", size: multiplier(100), hours: calendar.TAIEXFutures, launch: date("2016-07-19"),
		cycle:  always(months(monthly, 2).and(quarterly, 11)),
		expiry: weekday(3, time.Wednesday).followingOpen(abroad).businessDays(-1), abroad: taiwan,
		ticks: always(tick("1", "1")), breaker: asiaBreaker, jnet: jnetRule{excluded: true},
		limits: since(thirdSystem, limit(published(limitsPage), percents("10")...)),
	}, {
		id: FTSEChina50Futures, name: "FTSE China 50 Futures", japanese: "FTSE中国50指数先物", suffix: "79",
		underlying: "FTSE China 50 Index", size: multiplier(100), launch: date("2016-07-19"),
		cycle:  always(months(monthly, 2).and(quarterly, 8)),
		expiry: monthEnd().precedingOpen(abroad).calendarDays(-1).precedingOpen(inOsaka | abroad), abroad: hongKong,
		ticks: always(tick("5", "1")), breaker: asiaBreaker, matching: lead,
		limits: since(thirdSystem, limit(published(limitsPage), percents("10", "15", "20")...)),
	}, {
		id: NikkeiVIFutures, name: "Nikkei 225 VI Futures", japanese: "日経平均VI先物", suffix: "15", jquants: "NKVIF", kabu: "VI",
		underlying: "Nikkei 225 VI", size: multiplier(10_000), hours: calendar.VolatilityFutures, cycle: always(months(monthly, 8)),
		expiry: weekday(2, time.Friday).monthsLater(1).calendarDays(-30).preceding().businessDays(-1),
		ticks:  since(mergedMarket, tick("0.05", "0.01")), jnet: jnetRule{unit: "0.0001", percent: "20"}, matching: lead,
		limits:  since(thirdSystem, limit(published(limitsPage), amounts("10")...).thenAdding("5")),
		breaker: since(thirdSystem, breaker(published(brokerPages), midpoint, []ticks.Width{ticks.Steps(30), ticks.Steps(10), ticks.Steps(15)})),
	}, {
		id: NikkeiDividendFutures, name: "Nikkei 225 Dividend Futures", japanese: "日経平均・配当指数先物", suffix: "17", jquants: "NKYDF",
		underlying: "Nikkei 225 Dividend Index", size: multiplier(1000),
		cycle:  always(months(yearly, 96).after(lastBusinessDay())),
		expiry: lastBusinessDay().monthsLater(3),
		ticks:  since(mergedMarket, tick("0.1", "0.1")), jnet: jnetRule{unit: "0.0001", percent: "10"},
		matching: MatchingTerms{Leads: true, LimitOrdersOnly: true},
		limits:   since(thirdSystem, limit(published(limitsPage), amounts("50")...).thenAdding("25")),
		breaker:  since(thirdSystem, breaker(assumed("regular range from JPX; auction ranges in proportion to Nikkei 225 VI futures"), midpoint, amounts("30", "10", "15"))),
	}, {
		id: NikkeiTotalReturnFutures, name: "Nikkei 225 Total Return Futures", japanese: "日経平均トータルリターン・インデックス先物",
		underlying: "Nikkei 225 Total Return Index", size: multiplier(1000), flexibleYears: 5, limits: history[PriceLimit]{},
	}, {
		id: PetroleumIndexFutures, name: "CME Petroleum Index Futures", japanese: "CME原油等指数先物", suffix: "AZ", class: ClassCommodityIndexFutures,
		underlying: "CME Group Petroleum Index", size: multiplier(10_000), hours: calendar.Commodities, launch: date("2021-09-21"),
		cycle:  always(months(monthly, 6)),
		expiry: dayOfMonth(1).followingOpen(inOsaka | abroad), abroad: newYork,
		ticks: always(tick("0.05", "0.01")), jnet: jnetRule{unit: "0.0001", percent: "10"}, matching: lead,
		limits:  since(thirdSystem, limit(published(brokerPages), percents("10", "20", "30")...)),
		breaker: since(thirdSystem, breaker(published(brokerPages), lastTrade, percents("3", "1", "1.5"))),
	},
		fxFuture(USDJPYFutures, "C0", "USD/JPY", "米ドル/日本円先物", "USDJPYF", 10_000, USD, "0.01"),
		fxFuture(CNHJPYFutures, "C1", "CNH/JPY", "中国オフショア人民元/日本円先物", "CNHJPYF", 100_000, CNH, "0.001"),
		fxFuture(EURJPYFutures, "C2", "EUR/JPY", "ユーロ/日本円先物", "EURJPYF", 10_000, EUR, "0.01"),
	}
	for i, s := range specs {
		specs[i] = indexFuture(s)
	}
	return specs
}

// fxFuture has no known circuit breaker or J-NET range.
func fxFuture(id ProductID, suffix string, pair Underlying, japanese, jquants string, amount int64, currency Unit, step string) spec {
	return spec{
		id: id, name: string(pair) + " Futures", japanese: japanese, suffix: suffix, jquants: jquants, class: ClassFXFutures,
		underlying: pair, size: always(sized(amount, amount, currency)), launch: date("2026-04-13"),
		cycle:  always(months(quarterly, 15)),
		expiry: weekday(3, time.Wednesday).businessDays(-2),
		ticks:  always(tick(step, step)), jnet: jnetRule{unknown: true}, matching: MatchingTerms{Leads: true},
		limits: since("2026-04-13", limit(assumed("8% and 16% from reports of the launch; the step between as index futures"), percents("8", "12", "16")...)),
	}
}
