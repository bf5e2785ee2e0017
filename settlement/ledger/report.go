package ledger

import (
	"github.com/kitahama-go/ose/calendar"
	"github.com/kitahama-go/ose/contracts"
	"github.com/kitahama-go/ose/settlement"
	"github.com/shopspring/decimal"
)

// Prices are what closing a day needs. They may hold more than that.
type Prices struct {
	// Settlement has the settlement price of each future that is held or was
	// traded, and of the future under each JGB option that is exercised or expires.
	// For rolling spot futures it is the theoretical spot price.
	Settlement map[contracts.Issue]decimal.Decimal
	// Final has the final settlement price or option settlement price of each
	// contract on its SQ day, and the security's close for expiring securities options.
	Final map[contracts.Contract]decimal.Decimal
	// EveOfExDate lists the securities that go ex on the next business day (Rule 37.4).
	EveOfExDate []contracts.SecurityCode
}

// Report is what a trading day came to.
type Report struct {
	Day        calendar.Date
	Flows      []Flow // the day's trades in order, then each issue's positions
	Exercises  []Exercise
	Deliveries []Delivery
	Refused    []TradeID // give-ups that had no answer (Rule 44.2)
}

// Net adds up the flows by account and due day.
func (r Report) Net() (map[Account]map[calendar.Date]decimal.Decimal, error) {
	flows := map[Account][]settlement.CashFlow{}
	for _, f := range r.Flows {
		flows[f.Account] = append(flows[f.Account], f.CashFlow)
	}
	sums := make(map[Account]map[calendar.Date]decimal.Decimal, len(flows))
	for account, own := range flows {
		net, err := settlement.Net(own...)
		if err != nil {
			return nil, err
		}
		sums[account] = net
	}
	return sums, nil
}

// Flow is one account's cash flow.
type Flow struct {
	Account Account
	settlement.CashFlow
}

// Exercise is options that were exercised (Long) or assigned (Short).
type Exercise struct {
	Account  Account
	Issue    contracts.Issue
	Side     Side
	Quantity int64
	Shares   int64 // that a securities option brings in, or takes if negative
}

// Delivery is futures that leave the ledger to be delivered. Their money depends
// on the goods, so take it from [settlement.DeliverBonds] or package commodity.
type Delivery struct {
	Account     Account
	Issue       contracts.Issue
	Long, Short int64
	Price       decimal.Decimal // the delivery settlement price
}
