package main

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/kitahama-go/ose/calendar"
	"github.com/kitahama-go/ose/contracts"
)

// tally is what the file holds of one product.
type tally struct {
	labels      map[string]bool
	issues      int
	differences []string
}

// comparison is the result of checking one file.
type comparison struct {
	day      calendar.Date
	products map[contracts.ProductID]*tally
	lines    map[contracts.Issue]int
	finer    map[contracts.SecurityCode]*contracts.Product
	leftOut  struct{ tocom, flexible, ticks, strikes int }
}

func compare(day calendar.Date, rows []row) (*comparison, error) {
	c := &comparison{day: day, products: map[contracts.ProductID]*tally{}, lines: map[contracts.Issue]int{}, finer: map[contracts.SecurityCode]*contracts.Product{}}
	for _, p := range contracts.OSE().Products() {
		listed, err := p.Listed(day)
		if err != nil {
			return nil, err
		}
		if len(listed) > 0 && p.ID() != contracts.SecuritiesOptions {
			c.tally(p.ID())
		}
	}
	for _, r := range rows {
		c.checkRow(r)
	}
	for id, t := range c.products {
		if p, err := contracts.OSE().Product(id); err == nil {
			c.checkListing(p, t)
		}
	}
	return c, nil
}

func (c *comparison) tally(id contracts.ProductID) *tally {
	if c.products[id] == nil {
		c.products[id] = &tally{labels: map[string]bool{}}
	}
	return c.products[id]
}

// productOf reads the product from a name, even one that is wrong in another part.
func productOf(name string) contracts.ProductID {
	parts := strings.Split(strings.ToUpper(name), "_")
	if parts[0] != "FUT" {
		parts[0] = "OPT"
	}
	return contracts.ProductID(parts[0] + "_" + parts[1])
}

func (c *comparison) checkRow(r row) {
	issue, err := contracts.OSE().ParseIssue(r.name)
	switch {
	case errors.Is(err, contracts.ErrOtherExchange):
		c.leftOut.tocom++
		return
	case issue.Contract().Kind() == contracts.Flexible:
		c.leftOut.flexible++
		return
	}
	t := c.tally(productOf(r.name))
	t.issues++
	t.labels[r.month] = true
	problems := []error{err}
	if err == nil {
		problems = []error{c.checkColumns(r, issue), c.checkStrike(issue), c.checkTick(r, issue)}
	}
	for _, problem := range problems {
		if problem != nil {
			t.differences = append(t.differences, fmt.Sprintf("line %d, %s: %v", r.line, r.name, problem))
		}
	}
}

func (c *comparison) checkColumns(r row, issue contracts.Issue) error {
	first, repeated := c.lines[issue]
	c.lines[issue] = r.line
	switch code, err := issue.Code(); {
	case repeated:
		return fmt.Errorf("the issue is also on line %d", first)
	case r.month != issue.Contract().Label():
		return fmt.Errorf("the contract month is %s, but that last trading day belongs to %s", r.month, issue.Contract().Label())
	case !r.strike.Equal(issue.Strike()):
		return fmt.Errorf("the strike column has %v", r.strike)
	case err == nil && r.code != string(code):
		return fmt.Errorf("the issue code is %+q, but the library gives %s", r.code, code)
	}
	return nil
}

// checkStrike lets a securities option be on either ladder, since the file does not say which a security has.
func (c *comparison) checkStrike(issue contracts.Issue) error {
	if _, err := issue.Contract().Ladder(c.day); err != nil {
		return nil // a future, or a contract that checkListing reports
	}
	if issue.Series() != 0 {
		c.leftOut.strikes++
		return nil
	}
	err := issue.Contract().CheckStrike(c.day, issue.Strike())
	if security, ok := issue.Product().Security(); ok && err != nil {
		finer, _ := c.withFinerLadder(security.Code).Counterpart(issue.Contract())
		return finer.CheckStrike(c.day, issue.Strike())
	}
	return err
}

func (c *comparison) withFinerLadder(code contracts.SecurityCode) *contracts.Product {
	if c.finer[code] == nil {
		catalog, _ := contracts.OSE().WithSecurities(contracts.Security{Code: code, TradingUnit: 100, FineStrikes: true})
		c.finer[code], _ = catalog.Product(code.Options())
	}
	return c.finer[code]
}

func (c *comparison) checkTick(r row, issue contracts.Issue) error {
	if issue.Product().Class() == contracts.ClassSecuritiesOptions {
		c.leftOut.ticks++
		return nil
	}
	table, err := issue.Product().Ticks(c.day)
	if err != nil {
		return err
	}
	return table.Check(r.price)
}

func (c *comparison) checkListing(p *contracts.Product, t *tally) {
	listed, _ := p.Listed(c.day) // compare has checked the day
	unexpected := maps.Clone(t.labels)
	for _, contract := range listed {
		if !t.labels[contract.Label()] {
			t.differences = append(t.differences, fmt.Sprintf("the library lists %v, but the file does not", contract))
		}
		delete(unexpected, contract.Label())
	}
	for _, label := range slices.Sorted(maps.Keys(unexpected)) {
		t.differences = append(t.differences, fmt.Sprintf("the file lists %v %s, but the library does not", p, label))
	}
}

// print writes the result and returns the number of differences.
func (c *comparison) print(out io.Writer) int {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "JPX's file against the library on %v\n\nPRODUCT\tCONTRACTS\tISSUES\tDIFFERENCES\n", c.day)
	var differences []string
	var securities struct{ count, contracts, issues, differences int }
	for _, id := range slices.Sorted(maps.Keys(c.products)) {
		t := c.products[id]
		differences = append(differences, t.differences...)
		if p, _ := contracts.OSE().Product(id); p.Class() != contracts.ClassSecuritiesOptions {
			fmt.Fprintf(table, "%s\t%d\t%d\t%d\n", id, len(t.labels), t.issues, len(t.differences))
			continue
		}
		securities.count++
		securities.contracts += len(t.labels)
		securities.issues += t.issues
		securities.differences += len(t.differences)
	}
	fmt.Fprintf(table, "%d securities\t%d\t%d\t%d\n\n", securities.count, securities.contracts, securities.issues, securities.differences)
	table.Flush()
	for _, difference := range differences {
		fmt.Fprintln(out, difference)
	}
	fmt.Fprintf(out, "Left out: %d rows of TOCOM's, %d flexible issues, %d ticks that need a security's trading unit, %d strikes of lettered series.\n",
		c.leftOut.tocom, c.leftOut.flexible, c.leftOut.ticks, c.leftOut.strikes)
	fmt.Fprintf(out, "Differences: %d\n", len(differences))
	return len(differences)
}
