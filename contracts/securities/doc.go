// Package securities follows the life of the options on one security: its
// selection, corporate actions, transfer on a merger, and delisting.
//
//	split, _ := securities.Split(2)
//	change, _ := split.Apply(issue, 100, 'A')
//	fmt.Println(change.To, change.Multiple) // CAL_8972_221208_157500A 2
//
// Describe a security to the catalogue with contracts.Catalog.WithSecurities.
package securities

import "github.com/kitahama-go/ose/internal/fault"

const fail fault.In = "securities"
