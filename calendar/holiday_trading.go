package calendar

// holidayTradingFinalTo ends the last half-year that the exchange has made final (Rule 19.4).
const holidayTradingFinalTo = "2027-06-30"

// announcedHolidayTrading is the exchange's list of holiday trading days.
func announcedHolidayTrading() yearTable {
	return yearTable{
		2022: {923, 1010, 1103, 1123},
		2023: {103, 223, 321, 503, 504, 505, 717, 811, 918, 1009, 1123},
		2024: {103, 212, 223, 320, 429, 503, 506, 715, 923, 1014},
		2025: {103, 211, 224, 320, 429, 505, 506, 721, 811, 923, 1013, 1103, 1124},
		2026: {112, 211, 223, 320, 429, 504, 505, 506, 720, 811, 921, 922, 923, 1012, 1103},
		2027: {111, 211, 223, 322, 429, 503, 504, 505, 719, 811, 923, 1011, 1103, 1123},
	}
}

// holidayTradingDays returns the announced days. For later years it projects
// every weekday holiday but 31 December and 1 and 2 January, which have never been traded.
func holidayTradingDays(closures map[Date]Closure) map[Date]bool {
	traded := map[Date]bool{}
	var lastAnnounced Date
	for d := range announcedHolidayTrading().days {
		traded[d] = true
		if d.After(lastAnnounced) {
			lastAnnounced = d
		}
	}
	year, _, _ := lastAnnounced.Date()
	projected := years(year+1, lastYear)
	for d := range closures {
		if day := monthDayOf(d); projected.Contains(d) && !d.isWeekend() && day > 102 && day < 1231 {
			traded[d] = true
		}
	}
	return traded
}
