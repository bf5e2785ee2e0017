package contracts

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/kitahama-go/ose"
	"github.com/kitahama-go/ose/calendar"
	"github.com/kitahama-go/ose/internal/fault"
)

// firstListingDay is the first day whose listings were checked against the exchange's files.
const firstListingDay = "2025-04-01"

// lastDate is the last that package calendar has.
var lastDate = date("2099-12-31")

// Catalog is an exchange's products on its calendars. Get one from [OSE] or [TSE2010].
type Catalog struct {
	span         calendar.Period // the days that it answers for
	listingsFrom calendar.Date
	calendars    Calendars
	products     []*Product
	moved        map[contractKey]movedDays

	byID              map[ProductID]*Product
	byName            map[string]*Product // by id and vendor code, in upper case
	futures, options  map[string]*Product // by the middle of an issue name
	optionsOnSecurity sync.Map            // SecurityCode to *Product, so that each has one and issues compare equal
}

// OSE returns the Osaka Exchange's products. It lists contracts from 2025-04-01,
// and gives single contracts by month before that too.
func OSE() *Catalog { return oseCatalog() }

var oseCatalog = sync.OnceValue(func() *Catalog {
	specs := slices.Concat(indexFutures(), rateFutures(), commodityFutures(), indexOptions(), futuresOptions(), []spec{securitiesOptions()})
	return newCatalog(calendar.Period{First: date("1990-01-01"), Last: lastDate}, date(firstListingDay), specs)
})

func newCatalog(span calendar.Period, listingsFrom calendar.Date, specs []spec) *Catalog {
	c := &Catalog{span: span, listingsFrom: listingsFrom, calendars: Calendars{OSE: calendar.OSE()}, moved: map[contractKey]movedDays{}}
	schedules := map[calendar.Group]*calendar.Schedule{}
	for i := range specs {
		group := specs[i].hours
		if schedules[group] == nil {
			schedules[group] = fault.Must(c.calendars.OSE.Schedule(group))
		}
		c.products = append(c.products, &Product{spec: &specs[i], catalog: c, schedule: schedules[group]})
	}
	return c.indexed()
}

func (c *Catalog) indexed() *Catalog {
	c.byID, c.byName = map[ProductID]*Product{}, map[string]*Product{}
	c.futures, c.options = map[string]*Product{}, map[string]*Product{}
	for _, p := range c.products {
		c.byID[p.ID()], c.byName[string(p.ID())] = p, p
		if p.class.IsOptions() {
			c.options[p.symbol()] = p
		} else {
			c.futures[p.symbol()] = p
		}
		for _, code := range []string{p.jquants, p.kabu} {
			if code != "" && p.security.Code == "" {
				c.byName[strings.ToUpper(code)] = p
			}
		}
	}
	return c
}

func (c *Catalog) check() error {
	if c == nil || c.byID == nil {
		return fail.Invalid("the catalogue", "is nil or empty: start from contracts.OSE")
	}
	return nil
}

// Products returns every product, futures first. [SecuritiesOptions] stands for
// the options on all securities, and those given to [Catalog.WithSecurities] follow it.
func (c *Catalog) Products() []*Product {
	if c == nil {
		return nil
	}
	return slices.Clone(c.products)
}

// Span returns the days for which the catalogue lists contracts.
func (c *Catalog) Span() calendar.Period {
	if c == nil {
		return calendar.Period{}
	}
	return calendar.Period{First: c.listingsFrom, Last: c.span.Last}
}

// Calendar returns the exchange's calendar that the catalogue is on.
func (c *Catalog) Calendar() *calendar.Calendar {
	if c == nil {
		return nil
	}
	return c.calendars.OSE
}

// Product returns the product with an id.
func (c *Catalog) Product(id ProductID) (*Product, error) { return c.Lookup(string(id)) }

// Lookup returns a product by its JPX id (FUT_225, OPT_7203), its J-Quants code
// (NK225F) or its kabu STATION code (NK225mini), in any letter case.
func (c *Catalog) Lookup(name string) (*Product, error) {
	if err := c.check(); err != nil {
		return nil, err
	}
	key := strings.ToUpper(strings.TrimSpace(name))
	if p := c.byName[key]; p != nil {
		return p, nil
	}
	if code, ok := strings.CutPrefix(key, "OPT_"); ok {
		if p := c.optionsOn(SecurityCode(code)); p != nil {
			return p, nil
		}
	}
	return nil, c.unknownProduct(name, key)
}

// tocomSymbols are the energy products in JPX's daily file.
var tocomSymbols = []string{
	"GAS", "KRO", "GAO", "DBAI", "CGAS", "CKRO", "LNG",
	"EEB", "ECB", "EWB", "EEP", "ECP", "EWP", "EEBW", "EWBW", "EEPW", "EWPW", "EEBY", "ECBY", "EWBY", "EEPY", "ECPY", "EWPY",
}

// unknownProduct explains why key, taken from the caller's text, names no product.
func (c *Catalog) unknownProduct(text, key string) error {
	if symbol, ok := strings.CutPrefix(key, "FUT_"); ok && slices.Contains(tocomSymbols, symbol) {
		return fail.New(ErrOtherExchange, "", fault.Quote(text), "is a product of the Tokyo Commodity Exchange (TOCOM), not OSE's")
	}
	hint := ""
	if near := c.nearNames(key); len(near) > 0 {
		hint = "did you mean " + strings.Join(near, ", ") + "?"
	}
	return fail.Hinted(ose.ErrNotFound, "", fault.Quote(text), "names no product", hint)
}

// nearNames returns up to three ids of products with a code or a name like key.
func (c *Catalog) nearNames(key string) []string {
	const longest, most, farthest = 40, 3, 2
	if key == "" || len(key) > longest {
		return nil
	}
	if SecurityCode(key).isValid() && c.byID[SecuritiesOptions] != nil {
		return []string{"OPT_" + key}
	}
	distances, bare := map[string]int{}, strings.TrimPrefix(strings.TrimPrefix(key, "FUT_"), "OPT_")
	var near []string
	for _, p := range c.products {
		distance := min(editDistance(key, string(p.ID())), editDistance(key, p.symbol()))
		for _, code := range []string{p.jquants, p.kabu} {
			if code != "" {
				distance = min(distance, editDistance(bare, strings.ToUpper(code)))
			}
		}
		if strings.Contains(strings.ToUpper(p.name+" "+p.japanese), key) {
			distance = min(distance, 1)
		}
		if distance <= farthest {
			near, distances[string(p.ID())] = append(near, string(p.ID())), distance
		}
	}
	slices.SortStableFunc(near, func(a, b string) int { return cmp.Compare(distances[a], distances[b]) })
	return near[:min(most, len(near))]
}

func editDistance(a, b string) int {
	costs := make([]int, len(b)+1)
	for j := range costs {
		costs[j] = j
	}
	for i := range len(a) {
		diagonal := costs[0]
		costs[0]++
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, costs[j+1] = costs[j+1], min(diagonal, costs[j]+1, costs[j+1]+1)
		}
	}
	return costs[len(b)]
}
