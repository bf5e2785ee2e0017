package contracts

import (
	"sync"

	"github.com/kitahama-go/ose/calendar"
	"github.com/kitahama-go/ose/ticks"
)

// TSE2010 returns the Tokyo Stock Exchange's index options under its special
// regulations of 2010-04-01: [TOPIXOptions] and [SPTOPIX150Options]. It answers
// for trading days from then to 2011-11-18, after which the hours changed, and
// refuses others. The text gives no price limits; supply them with
// [Catalog.WithPriceLimit].
func TSE2010() *Catalog { return tse2010() }

var tse2010 = sync.OnceValue(func() *Catalog {
	span := calendar.Period{First: date("2010-04-01"), Last: date("2011-11-18")}
	return newCatalog(span, span.First, []spec{
		tseOption(TOPIXOptions, topix, "TOPIXオプション", 10_000),
		tseOption(SPTOPIX150Options, "S&P/TOPIX 150", "S&P/TOPIX150オプション", 1000),
	})
})

// tseOption is TSE Rules 4 to 7, 13 and 14.
func tseOption(id ProductID, index Underlying, japanese string, yenPerPoint int64) spec {
	premium := table(atMost("20", "0.1"), beyond("0.5"))
	return indexOption(spec{
		id: id, name: string(index) + " Options", japanese: japanese,
		underlying: index, size: multiplier(yenPerPoint), hours: calendar.TSEIndexOptions2010,
		cycle:   always(threeSerials().and(quarterly, 15)),
		strikes: always(strikeRule{coarse: ladder(6, "50"), fine: ladder(9, "25"), fineMonths: 4}),
		ticks:   always(tickTerms{premium, premium.Signed()}),
		breaker: always(breaker(assumed("the text has no dynamic circuit breaker"), lastTrade, []ticks.Width{ticks.Unbounded(), ticks.Unbounded(), ticks.Unbounded()})),
		jnet:    jnetRule{excluded: true}, matching: MatchingTerms{AveragePriceAuction: true},
	})
}
