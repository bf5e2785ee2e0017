package matching

import (
	"github.com/kitahama-go/ose/calendar"
	"github.com/shopspring/decimal"
)

// nodeRef and levelRef index a store's slabs. Zero is none.
type (
	nodeRef  int32
	levelRef int32
)

// node is a resting order. It holds no pointers, so the collector skips the slab.
type node struct {
	id         OrderID
	quantity   int64
	prev, next nodeRef
	level      levelRef
	until      calendar.Date
	validity   Validity
}

// level is the queue of orders at one price.
type level struct {
	price      decimal.Decimal // the first order's own value, so that events need make none
	key        int64
	quantity   int64
	head, tail nodeRef
	orders     int32 // zero while the level is free
	side       Side
}

func (l *level) orderType() OrderType {
	switch l.key {
	case marketKey:
		return MarketOrder
	case openingKey:
		return AtTheOpening
	}
	return LimitOrder
}

// store holds resting orders by price and time. It knows no rules.
type store struct {
	nodes      []node
	levels     []level
	freeNode   nodeRef // heads a list through node.next
	freeLevels []levelRef
	sides      [2]ladder
	ids        idTable
	recent     [256]levelRef // the level last used for each hash of a key, which saves most searches
}

func newStore() store {
	return store{nodes: make([]node, 1), levels: make([]level, 1), ids: idTable{slots: make([]idSlot, 16)}}
}

// appendDoubling is append that keeps doubling. The built-in grows a large slice
// by a quarter, and so copies it five times over.
func appendDoubling[T node | level](slab []T, value T) []T {
	if len(slab) == cap(slab) {
		slab = append(make([]T, 0, 2*len(slab)+1), slab...)
	}
	return append(slab, value)
}

func (s *store) find(id OrderID) nodeRef { return s.ids.find(id, s.nodes) }

// levelAt returns the level for a key, making it if need be.
func (s *store) levelAt(side Side, key int64, price decimal.Decimal) levelRef {
	recent := &s.recent[uint64(key)*0x9E3779B97F4A7C15>>56]
	if l := &s.levels[*recent]; l.key == key && l.side == side && l.orders > 0 {
		return *recent
	}
	if len(s.freeLevels) == 0 {
		s.freeLevels, s.levels = append(s.freeLevels, levelRef(len(s.levels))), appendDoubling(s.levels, level{})
	}
	fresh := s.freeLevels[len(s.freeLevels)-1]
	if *recent = s.sides[side.index()].place(key, fresh); *recent == fresh {
		s.freeLevels = s.freeLevels[:len(s.freeLevels)-1]
		s.levels[fresh] = level{price: price, key: key, side: side}
	}
	return *recent
}

// add puts what is left of an order at the back of its level.
func (s *store) add(o *Order, key, quantity int64) {
	at := s.levelAt(o.Side, key, o.Price)
	ref := s.freeNode
	if ref != 0 {
		s.freeNode = s.nodes[ref].next
	} else {
		ref, s.nodes = nodeRef(len(s.nodes)), appendDoubling(s.nodes, node{})
	}
	l, n := &s.levels[at], &s.nodes[ref]
	n.id, n.quantity, n.prev, n.next, n.level, n.until, n.validity = o.ID, quantity, l.tail, 0, at, o.Until, o.Validity
	if l.tail != 0 {
		s.nodes[l.tail].next = ref
	} else {
		l.head = ref
	}
	l.tail, l.quantity, l.orders = ref, l.quantity+quantity, l.orders+1
	s.ids.add(o.ID, ref)
}

// reduce takes quantity from an order, and removes the order if that is all of it.
func (s *store) reduce(ref nodeRef, quantity int64) {
	n := &s.nodes[ref]
	l := &s.levels[n.level]
	l.quantity -= quantity
	if n.quantity -= quantity; n.quantity > 0 {
		return
	}
	if n.prev != 0 {
		s.nodes[n.prev].next = n.next
	} else {
		l.head = n.next
	}
	if n.next != 0 {
		s.nodes[n.next].prev = n.prev
	} else {
		l.tail = n.prev
	}
	if l.orders--; l.orders == 0 {
		s.sides[l.side.index()].remove(l.key)
		s.freeLevels = append(s.freeLevels, n.level)
	}
	s.ids.remove(n.id, ref)
	n.next, s.freeNode = s.freeNode, ref
}

func (s *store) order(ref nodeRef) Order {
	n := &s.nodes[ref]
	l := &s.levels[n.level]
	return Order{ID: n.id, Side: l.side, Type: l.orderType(), Validity: n.validity, Until: n.until, Price: l.price, Quantity: n.quantity}
}

// byPriority returns every order: the buys best first, then the sells.
func (s *store) byPriority() []nodeRef {
	refs := make([]nodeRef, 0, s.ids.count)
	for side := range s.sides {
		for r := range s.sides[side].bestFirst {
			for ref := s.levels[r.level].head; ref != 0; ref = s.nodes[ref].next {
				refs = append(refs, ref)
			}
		}
	}
	return refs
}
