// Jgb prints a JGB future's basket with its conversion factors, and the invoice for a delivery.
package main

import (
	"fmt"
	"log"

	"github.com/kitahama-go/ose/calendar"
	"github.com/kitahama-go/ose/contracts"
	"github.com/kitahama-go/ose/settlement"
	"github.com/shopspring/decimal"
)

func bond(name, coupon, issued, maturity string) settlement.Bond {
	return settlement.Bond{Name: name, Coupon: decimal.RequireFromString(coupon), Issued: calendar.MustParseDate(issued), Maturity: calendar.MustParseDate(maturity)}
}

func main() {
	issue, err := contracts.OSE().ParseIssue("FUT_JBL_160314")
	if err != nil {
		log.Fatal(err)
	}
	bonds := []settlement.Bond{
		bond("JB328", "0.6", "2013-03-21", "2023-03-20"),
		bond("JB329", "0.8", "2013-06-20", "2023-06-20"),
		bond("JB335", "0.5", "2014-09-22", "2024-09-20"),
		bond("JB341", "0.3", "2015-12-21", "2025-12-20"),
		bond("JB342", "0.1", "2016-03-22", "2026-03-20"),
	}
	basket, err := settlement.Basket(issue.Contract(), bonds)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("Basket of", issue.Contract())
	for _, d := range basket {
		fmt.Printf("  %v  %v%%  %v  factor %s\n", d.Bond, d.Bond.Coupon, d.Bond.Maturity, d.Factor.StringFixed(6))
	}
	fmt.Println(settlement.CheckDeliverable(issue.Contract(), bonds[4]))

	const long, short = 2, 5
	price := decimal.RequireFromString("151.23")
	flow, invoices, err := settlement.DeliverBonds(issue, long, short, price,
		settlement.Tender{Bond: bonds[0], Face: 200_000_000}, settlement.Tender{Bond: bonds[1], Face: 100_000_000})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("\nInvoice for %d long and %d short at %v\n", long, short, price)
	for _, i := range invoices {
		fmt.Printf("  %v  face %d  payment %v  accrued %6v  total %v\n", i.Tender.Bond, i.Tender.Face, i.Payment, i.Accrued, i.Total)
	}
	fmt.Println(flow)
}
