package contracts

import (
	"time"

	"github.com/kitahama-go/ose/calendar"
)

const tenYearJGB Underlying = "10-year JGB"

// rateFutures are Rules 4-2 to 4-6, 26.9(1) and 29(1).
func rateFutures() []spec {
	var (
		delivery       = dayOfMonth(20).following()
		expiry         = delivery.businessDays(-5)
		threeQuarters  = always(months(quarterly, 9))
		hundredMillion = always(sized(1_000_000, 100_000_000, YenFaceValue).deliveredIn(1))
		sen            = since(mergedMarket, tick("0.01", "0.01"))
		twoYen         = since(limitReform, limit(published(productPage), amounts("2", "3")...))
		tenYearBreaker = since(limitReform, breaker(published(productPage), midpoint, amounts("0.3", "0.1", "0.15")))
		halfPercent    = jnetRule{unit: "0.0001", percent: "0.5"}
		lead           = MatchingTerms{Leads: true}
	)
	return []spec{{
		id: JGB5YearFutures, name: "5-year JGB Futures", japanese: "中期国債先物", suffix: "04",
		underlying: "5-year JGB", class: ClassJGBFutures, method: Physical, hours: calendar.JGB, size: hundredMillion,
		cycle: threeQuarters, expiry: expiry, delivery: delivery,
		ticks: sen, limits: twoYen, jnet: halfPercent, matching: lead,
		breaker: since(limitReform, breaker(published(productPage), midpoint, amounts("0.3", "0.1", "0.1"))),
	}, {
		id: JGB10YearFutures, name: "10-year JGB Futures", japanese: "長期国債先物", suffix: "01", jquants: "JGBLF",
		underlying: tenYearJGB, class: ClassJGBFutures, method: Physical, hours: calendar.JGB, size: hundredMillion,
		cycle: threeQuarters, expiry: expiry, delivery: delivery,
		ticks: sen, limits: twoYen, breaker: tenYearBreaker, jnet: halfPercent, matching: lead,
	}, {
		id: JGB10YearMiniFutures, name: "mini 10-year JGB Futures", japanese: "長期国債先物（現金決済型ミニ）", suffix: "07",
		underlying: tenYearJGB, class: ClassJGBFutures, method: Cash, hours: calendar.JGB, size: multiplier(100_000),
		cycle: always(months(quarterly, 9).delayed(1)), expiry: expiryOf(JGB10YearFutures).businessDays(-1), future: JGB10YearFutures,
		// The tick was once 0.005. The day of the change was not found.
		ticks: since(firstListingDay, tick("0.01", "0.01")), limits: twoYen, breaker: tenYearBreaker, jnet: halfPercent,
	}, {
		id: JGB20YearFutures, name: "mini 20-year JGB Futures", japanese: "超長期国債先物（ミニ）", suffix: "02",
		underlying: "20-year JGB", class: ClassJGBFutures, method: Physical, hours: calendar.JGB,
		size:  hundredMillion.then("2022-04-04", sized(100_000, 10_000_000, YenFaceValue).deliveredIn(1)),
		cycle: threeQuarters, expiry: expiry, delivery: delivery,
		ticks: since(mergedMarket, tick("0.05", "0.05")).then("2015-07-06", tick("0.01", "0.01")),
		jnet:  jnetRule{unit: "0.0001", percent: "2"}, matching: lead,
		limits:  since(limitReform, limit(published(productPage), amounts("4", "6")...)),
		breaker: since(limitReform, breaker(published(productPage), midpoint, amounts("0.9", "0.9", "0.9"))),
	}, {
		id: TONAFutures, name: "3-Month TONA Futures", japanese: "TONA3か月金利先物", suffix: "91", jquants: "TOA3MF",
		underlying: "3-month TONA", class: ClassInterestRateFutures, method: Cash, hours: calendar.InterestRateFutures,
		size: multiplier(250_000), launch: date("2023-05-29"),
		cycle: always(months(quarterly, 60)), expiry: weekday(3, time.Wednesday).monthsLater(3).businessDays(-1),
		ticks: always(tick("0.0025", "0.0001")).then("2024-07-22", tick("0.0025", "0.0025")), jnet: halfPercent, matching: lead,
		limits:  since("2023-05-29", limit(published(productPage), amounts("0.25", "0.5", "0.75")...)),
		breaker: since("2023-05-29", breaker(published(productPage), midpoint, amounts("0.075", "0.025", "0.05"))),
	}}
}
