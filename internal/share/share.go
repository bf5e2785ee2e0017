// Package share divides whole quantities.
package share

import (
	"cmp"
	"math/bits"
	"slices"
)

// ProRata divides total in proportion to sizes, which add up to at least total
// and at most the largest int64. What rounding down leaves goes to the largest
// remainders, and among equal ones to the earlier.
func ProRata(total int64, sizes []int64) []int64 {
	var sum uint64
	for _, size := range sizes {
		sum += uint64(size)
	}
	shares := make([]int64, len(sizes))
	if total == 0 {
		return shares
	}
	remainders, order, left := make([]uint64, len(sizes)), make([]int, len(sizes)), total
	for i, size := range sizes {
		high, low := bits.Mul64(uint64(total), uint64(size))
		quotient, remainder := bits.Div64(high, low, sum)
		shares[i], remainders[i], order[i] = int64(quotient), remainder, i
		left -= shares[i]
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(remainders[b], remainders[a]), a-b) })
	for _, i := range order[:left] {
		shares[i]++
	}
	return shares
}
