package contracts

import (
	"time"

	"github.com/kitahama-go/ose/calendar"
)

const gold, platinum Underlying = "Gold", "Platinum"

// commodityFutures are Rules 7-2 to 7-6, 26.9(2)-2, 29(2)-2 and 36-3. The
// rulebook counts "four business days before" from the day itself, which makes three.
func commodityFutures() []spec {
	step := func(step string) history[tickTerms] { return since(commodityMarket, tick(step, step)) }
	jnet := func(unit string) jnetRule { return jnetRule{unit: unit, percent: "32"} }
	limits := func(source string, rates ...string) history[PriceLimit] {
		return since(limitReform, limit(published(source), percents(rates...)...))
	}
	ranges := func(source string, yen ...string) history[DynamicBreaker] {
		return since(thirdSystem, breaker(published(source), lastTrade, amounts(yen...)))
	}
	var (
		// December's is the 28th, unless that is the year's last business day.
		monthEndDelivery = lastBusinessDay().inDecember(earlierOf(dayOfMonth(28).preceding(), lastBusinessDay().businessDays(-1)))
		azukiDelivery    = lastBusinessDay().businessDays(-1).inDecember(dayOfMonth(24).preceding())
		metalExpiry      = monthEndDelivery.businessDays(-3)
		fifteenth        = dayOfMonth(15).preceding()

		sixEven      = always(months(evenMonths, 12))
		miniCycle    = always(months(evenMonths, 12).delayed(1))
		pocketCycle  = always(months(yearly, 14).delayed(1))
		hundredGrams = always(sized(100, 100, Grams))
		miniTicks    = step("1").then("2022-04-25", tick("0.5", "0.5"))
		lead         = MatchingTerms{Leads: true}

		goldLimits      = limits(productPage, "5", "10", "15")
		platinumLimits  = limits(brokerPages, "10", "20", "30")
		metalRanges     = ranges(productPage, "120", "40", "80")
		siblingRanges   = since(thirdSystem, breaker(assumed("as gold standard and platinum mini futures"), lastTrade, amounts("120", "40", "80")))
		goldRanges      = breaker(published("JPX's product page and a report of its proposal"), lastTrade, percents("1.5", "0.5", "1"))
		platinumRanges  = breaker(assumed("a report of JPX's proposal; its adoption was not seen"), lastTrade, percents("3", "1", "2"))
		rollingSpotEnds = date("2026-12-22") // Rule 36-18-2, by JPX's notice of 2025-06-30
	)
	specs := []spec{{
		id: GoldFutures, name: "Gold Standard Futures", japanese: "金標準先物", suffix: "A0",
		underlying: gold, method: Physical, size: always(sized(1000, 1000, Grams).deliveredIn(1)),
		cycle: sixEven, expiry: metalExpiry, delivery: monthEndDelivery,
		ticks: step("1"), limits: goldLimits, breaker: metalRanges.then("2026-04-13", goldRanges), jnet: jnet("0.001"), matching: lead,
	}, {
		id: GoldMiniFutures, name: "Gold Mini Futures", japanese: "金ミニ先物", suffix: "A1",
		underlying: gold, method: Cash, size: hundredGrams,
		cycle: miniCycle, expiry: expiryOf(GoldFutures).businessDays(-1), future: GoldFutures,
		ticks: miniTicks, limits: goldLimits, breaker: siblingRanges.then("2026-04-13", goldRanges), jnet: jnet("0.01"),
	}, {
		id: GoldPocketFutures, name: "Pocket Gold 100 Futures", japanese: "ポケットゴールド100先物", suffix: "AQ",
		underlying: gold, method: Cash, size: hundredGrams, launch: date("2026-04-13"),
		cycle: pocketCycle, expiry: expiryOf(GoldFutures).businessDays(-1), future: GoldFutures,
		ticks: step("1"), limits: goldLimits, breaker: since("2026-04-13", goldRanges), jnet: jnet("0.01"),
	}, {
		id: GoldRollingSpotFutures, name: "Gold Rolling-Spot Futures", japanese: "金限日先物", suffix: "A2", class: ClassRollingSpotFutures,
		underlying: gold, method: Cash, size: always(sized(100, 100, Grams).deliveredIn(1)), end: rollingSpotEnds,
		ticks: step("1"), limits: goldLimits, breaker: siblingRanges.then("2026-04-13", goldRanges), jnet: jnet("0.01"),
	}, {
		id: PlatinumFutures, name: "Platinum Standard Futures", japanese: "白金標準先物", suffix: "A4",
		underlying: platinum, method: Physical, size: always(sized(500, 500, Grams).deliveredIn(1)),
		cycle: sixEven, expiry: metalExpiry, delivery: monthEndDelivery,
		ticks: step("1"), limits: platinumLimits, breaker: siblingRanges.then("2026-04-13", platinumRanges), jnet: jnet("0.01"), matching: lead,
	}, {
		id: PlatinumMiniFutures, name: "Platinum Mini Futures", japanese: "白金ミニ先物", suffix: "A5",
		underlying: platinum, method: Cash, size: hundredGrams,
		cycle: miniCycle, expiry: expiryOf(PlatinumFutures).businessDays(-1), future: PlatinumFutures,
		ticks: miniTicks, limits: platinumLimits, breaker: metalRanges.then("2026-04-13", platinumRanges), jnet: jnet("0.01"),
	}, {
		id: PlatinumPocketFutures, name: "Pocket Platinum 100 Futures", japanese: "ポケットプラチナ100先物", suffix: "AR",
		underlying: platinum, method: Cash, size: hundredGrams, launch: date("2026-04-13"),
		cycle: pocketCycle, expiry: expiryOf(PlatinumFutures).businessDays(-1), future: PlatinumFutures,
		ticks: step("1"), breaker: since("2026-04-13", platinumRanges), jnet: jnet("0.01"),
		limits: since("2026-04-13", limit(assumed("as the other platinum futures"), percents("10", "20", "30")...)),
	}, {
		id: PlatinumRollingSpotFutures, name: "Platinum Rolling-Spot Futures", japanese: "白金限日先物", suffix: "AL", class: ClassRollingSpotFutures,
		underlying: platinum, method: Cash, size: always(sized(100, 100, Grams).deliveredIn(5)), end: rollingSpotEnds,
		ticks: step("1"), limits: platinumLimits, breaker: siblingRanges.then("2026-04-13", platinumRanges), jnet: jnet("0.01"),
	}, {
		// Silver and palladium grew with the first contract listed after 2023-06-27 (supplementary provisions).
		id: SilverFutures, name: "Silver Futures", japanese: "銀先物", suffix: "A3", underlying: "Silver", method: Physical,
		size:  always(sized(10_000, 10, Kilograms).deliveredIn(3)).then("2024-06-01", sized(30_000, 30, Kilograms).deliveredIn(1)),
		cycle: sixEven, expiry: metalExpiry, delivery: monthEndDelivery,
		ticks: step("0.1"), limits: limits(brokerPages, "10", "20", "30"), breaker: ranges(brokerPages, "3", "1", "2"), jnet: jnet("0.0001"), matching: lead,
	}, {
		id: PalladiumFutures, name: "Palladium Futures", japanese: "パラジウム先物", suffix: "A6", underlying: "Palladium", method: Physical,
		size:  always(sized(500, 500, Grams).deliveredIn(6)).then("2024-06-01", sized(3000, 3000, Grams).deliveredIn(1)),
		cycle: sixEven, expiry: metalExpiry, delivery: monthEndDelivery,
		ticks: step("1"), limits: limits(brokerPages, "10", "15", "20"), breaker: ranges(brokerPages, "90", "30", "60"), jnet: jnet("0.01"), matching: lead,
	}, {
		id: RSS3Futures, name: "RSS3 Rubber Futures", japanese: "ゴム（RSS3）先物", suffix: "AK", hours: calendar.Rubber,
		underlying: "RSS3 rubber", method: Physical, size: always(sized(5000, 5000, Kilograms).deliveredIn(1)),
		cycle: always(months(monthly, 12)), expiry: monthEndDelivery.businessDays(-4), delivery: monthEndDelivery,
		ticks: step("0.1"), limits: limits(brokerPages, "10"), breaker: ranges(brokerPages, "15", "5", "10"), jnet: jnet("0.001"),
	}, {
		id: TSR20Futures, name: "TSR20 Rubber Futures", japanese: "ゴム（TSR20）先物", suffix: "AM", hours: calendar.Rubber,
		underlying: "TSR20 rubber", method: Physical, size: always(sized(5000, 5000, Kilograms).deliveredIn(4)),
		cycle: always(months(monthly, 12)), expiry: lastBusinessDay().monthsLater(-1),
		delivery: dayOfMonth(1).following().businessDays(9), deliveryEnd: dayOfMonth(15).monthsLater(1),
		ticks: step("0.1"), limits: limits(productPage, "10"), breaker: ranges(productPage, "15", "5", "10"), jnet: jnet("0.001"),
	}, {
		id: ShanghaiRubberFutures, name: "Shanghai Natural Rubber Futures", japanese: "上海天然ゴム先物", suffix: "AP", hours: calendar.Rubber,
		underlying: "Shanghai natural rubber", method: Cash, size: multiplier(100), launch: date("2025-05-26"),
		cycle:  always(cycle{}.in(12, time.January, time.May, time.September)),
		expiry: dayOfMonth(15).followingOpen(abroad).preceding(), abroad: shanghai,
		ticks: step("5"), limits: limits(productPage, "10"), jnet: jnet("0.001"),
		breaker: since("2025-05-26", breaker(published(productPage), lastTrade, percents("3", "1", "1.5"))),
	}, {
		id: SoybeanFutures, name: "Soybean Futures", japanese: "一般大豆先物", suffix: "AH",
		underlying: "Soybeans", method: Physical, size: always(sized(25, 25_000, Kilograms).deliveredIn(1)),
		cycle: sixEven, expiry: fifteenth,
		delivery: expiryOf(SoybeanFutures).businessDays(3), deliveryEnd: lastBusinessDay().inDecember(lastBusinessDay().businessDays(-3)),
		ticks: step("10"), limits: limits(brokerPages, "10"), breaker: ranges(brokerPages, "1500", "500", "1000"), jnet: jnet("1"),
	}, {
		id: AzukiFutures, name: "Azuki Futures", japanese: "小豆先物", suffix: "AJ",
		underlying: "Azuki", method: Physical, size: always(sized(80, 2400, Kilograms).deliveredIn(1)),
		cycle: always(months(monthly, 6)), expiry: azukiDelivery.businessDays(-2), delivery: azukiDelivery,
		ticks: step("10"), limits: limits(productPage, "8"), breaker: ranges(productPage, "300", "100", "200"), jnet: jnet("0.1"),
	}, {
		id: CornFutures, name: "Corn Futures", japanese: "とうもろこし先物", suffix: "AG",
		underlying: "Corn", method: Physical, size: always(sized(50, 50_000, Kilograms).deliveredIn(1)),
		cycle: always(months(monthly, 12).and(evenMonths, 0)), expiry: fifteenth.monthsLater(-1),
		delivery: dayOfMonth(1), deliveryEnd: monthEnd(),
		ticks: step("10"), limits: limits(productPage, "8"), breaker: ranges(productPage, "750", "250", "500"), jnet: jnet("0.1"),
	}}
	for i := range specs {
		s := &specs[i]
		if s.class == 0 {
			s.class = ClassCommodityFutures
		}
		if s.hours == 0 {
			s.hours = calendar.Commodities
		}
	}
	return specs
}
