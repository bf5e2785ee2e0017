// Pretrade puts some good and bad orders through the pre-trade check.
package main

import (
	"fmt"
	"log"

	"github.com/kitahama-go/ose/calendar"
	"github.com/kitahama-go/ose/contracts"
	"github.com/kitahama-go/ose/matching"
	"github.com/kitahama-go/ose/ticks"
	"github.com/shopspring/decimal"
)

func main() {
	yen, day := decimal.NewFromInt, calendar.MustParseDate("2026-12-21")
	issue, err := contracts.OSE().ParseIssue("FUT_225_270311")
	if err != nil {
		log.Fatal(err)
	}
	// A gateway works out the limits once a day, and again when a halt expands them.
	limits, err := issue.Product().PriceRange(day, ticks.Reference{Price: yen(50000)}, ticks.Expansions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(issue, "may trade from", limits)

	for _, try := range []struct {
		at    calendar.TimeOfDay
		order matching.Order
	}{
		{calendar.Clock(9, 0), matching.Order{ID: 1, Side: matching.Buy, Price: yen(50010), Quantity: 2}},
		{calendar.Clock(9, 0), matching.Order{ID: 2, Side: matching.Buy, Price: yen(50005), Quantity: 2}},
		{calendar.Clock(9, 0), matching.Order{ID: 3, Side: matching.Sell, Price: yen(45000), Quantity: 2}},
		{calendar.Clock(15, 42), matching.Order{ID: 4, Side: matching.Sell, Type: matching.MarketOrder, Validity: matching.FOK, Quantity: 2}},
		{calendar.Clock(16, 0), matching.Order{ID: 5, Side: matching.Buy, Price: yen(50010), Quantity: 2}},
	} {
		if err := matching.Check(issue, day.At(try.at), limits, try.order); err != nil {
			fmt.Println(try.at, "refused: ", err)
		} else {
			fmt.Println(try.at, "accepted: order", try.order.ID)
		}
	}
}
