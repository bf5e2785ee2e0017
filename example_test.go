package ose_test

import (
	"errors"
	"fmt"

	"github.com/kitahama-go/ose"
	"github.com/kitahama-go/ose/calendar"
)

func ExampleError() {
	err := calendar.OSE().CheckBusinessDay(calendar.MustParseDate("2027-01-11"))
	fmt.Println(err)
	fmt.Println(errors.Is(err, calendar.ErrNotBusinessDay))

	var refusal *ose.Error
	if errors.As(err, &refusal) {
		fmt.Println(refusal.Value, refusal.Rule)
	}
	// Output:
	// calendar: 2027-01-11 is not a business day: Coming of Age Day (Rule 19)
	// true
	// 2027-01-11 Rule 19
}

func ExampleBasis() {
	fmt.Println(calendar.OSE().Basis(calendar.MustParseDate("2027-09-23")))
	fmt.Println(calendar.OSE().Basis(calendar.MustParseDate("2033-09-23")))
	// Output:
	// official
	// projected
}
