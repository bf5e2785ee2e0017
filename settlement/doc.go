// Package settlement says what is paid, and on which day: daily and final
// settlement of futures, premiums and exercise, JGB delivery and TONA.
//
//	flow, _ := settlement.TradeDifference(settlement.Holding{Issue: nikkei, Quantity: 2}, day, bought, settled)
//	fmt.Println(flow) // trade difference FUT_225_270311 +300000 due 2026-12-22 (Clearing Rule 7)
//
// A positive amount is received by the holder, and a negative one is paid.
// Amounts are exact, and are rounded only where a rule says so. The functions
// are pure, and no result depends on decimal's package-level settings.
//
// The sub-packages cover a ledger that composes these formulas, commodity
// delivery, exchange FX and position limits. Margin is the clearing house's
// business and outside these rules; so are fees, and the setting of settlement prices.
package settlement

import "github.com/kitahama-go/ose/internal/fault"

// MaxQuantity is the most contracts in one holding.
const MaxQuantity = 1_000_000_000_000

const fail fault.In = "settlement"
