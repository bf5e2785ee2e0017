package contracts

import (
	"fmt"
	"strings"

	"github.com/kitahama-go/ose"
	"github.com/kitahama-go/ose/calendar"
	"github.com/kitahama-go/ose/internal/fault"
)

// IssueCode is an issue's nine-character code, such as 161060018. Codes come
// round again every ten years.
type IssueCode string

// Code returns the code of a regular or rolling spot future. Other issues'
// codes depend on the order of listing, and are an [ose.ErrUnknown].
func (i Issue) Code() (IssueCode, error) {
	c := i.contract
	switch {
	case !c.IsValid():
		return "", fail.Invalid("the zero Issue", "is not an issue")
	case c.kind == RollingSpot:
		return IssueCode("1699900" + c.product.suffix), nil
	case c.kind != Regular || i.right != 0:
		return "", fail.New(ose.ErrUnknown, "", i.String(), "has a code that depends on the order of listing")
	}
	year, month := c.month.Date()
	return IssueCode(fmt.Sprintf("16%d%02d00%s", (year+5)%10, month, c.product.suffix)), nil
}

// IssueByCode returns the future that has a code on a business day.
func (c *Catalog) IssueByCode(code IssueCode, day calendar.Date) (Issue, error) {
	if err := c.check(); err != nil {
		return Issue{}, err
	}
	wanted := IssueCode(strings.ToUpper(strings.TrimSpace(string(code))))
	if len(wanted) != 9 || wanted[:2] != "16" {
		return Issue{}, fail.Invalid(fault.Quote(string(code)), "is not a futures code, which has nine characters and starts with 16")
	}
	for _, p := range c.products {
		if p.suffix != string(wanted[7:]) {
			continue
		}
		listed, _, err := p.listed(day)
		if err != nil {
			return Issue{}, err
		}
		for _, contract := range listed {
			if own, _ := (Issue{contract: contract}).Code(); own == wanted {
				return Issue{contract: contract}, nil
			}
		}
		return Issue{}, fail.New(ErrNotListed, p.listingRule(), string(wanted), "is no contract of "+p.String()+" on "+day.String())
	}
	return Issue{}, fail.New(ose.ErrNotFound, "", fault.Quote(string(code)), "does not end in the suffix of an OSE futures product")
}
