package settlement

import (
	"math/bits"
	"math/rand/v2"

	"github.com/kitahama-go/ose/internal/share"
)

func sumOfShorts(assigned int64, shorts []int64, most int64) (sum int64, err error) {
	for _, short := range shorts {
		if err := fail.Count("a short position, with those before it,", short, 0, most-sum); err != nil {
			return 0, err
		}
		sum += short
	}
	return sum, fail.Count("the number assigned", assigned, 0, sum)
}

// AssignProRata divides an assignment among customers in proportion to their
// short positions (Rules 56 and 57-2). The result is in the same order and adds
// up to assigned. Odd contracts go to the largest remainders, and among equal
// ones to the earlier.
func AssignProRata(assigned int64, shorts []int64) ([]int64, error) {
	if _, err := sumOfShorts(assigned, shorts, MaxQuantity); err != nil {
		return nil, err
	}
	return share.ProRata(assigned, shorts), nil
}

// AssignByLot is [AssignProRata] by a draw in which every short contract has
// the same chance. The same seed gives the same draw in every release. The
// shorts may add up to ten million.
func AssignByLot(assigned int64, shorts []int64, seed uint64) ([]int64, error) {
	undrawn, err := sumOfShorts(assigned, shorts, 10_000_000)
	if err != nil {
		return nil, err
	}
	source, shares := rand.NewPCG(seed, 0), make([]int64, len(shorts))
	for i, short := range shorts {
		for range short {
			if ticket, _ := bits.Mul64(source.Uint64(), uint64(undrawn)); int64(ticket) < assigned {
				shares[i]++
				assigned--
			}
			undrawn--
		}
	}
	return shares, nil
}
