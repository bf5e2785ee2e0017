package main

import (
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/kitahama-go/ose/contracts"
	. "github.com/kitahama-go/ose/internal/testkit"
)

const (
	titles          = "\"＊ made up, for a test\",,,,,\n＊ not JPX's data,,,,,\n"
	englishHeading  = "Issue Code,Issue Name,Put／Call,Contract Month,Strike Price,Settlement Price\n"
	japaneseHeading = "銘柄コード,銘柄名称,PUT/CAL,限月,権利行使価格,清算価格\n"
)

// madeUpRows has one issue of every contract of 2026-04-13, all at 1000, and three rows that are left out.
func madeUpRows() string {
	text := "1610500A8,FUT_GAS_260424,,202605,,115000\n0,CAL_7203_260415XN_3500.00,CAL,20260415,3500,1\n0,CAL_7203_260507_333A,CAL,202605,333,1\n"
	for _, p := range append(contracts.OSE().Products(), Must(contracts.OSE().Lookup("OPT_7203"))) {
		for _, c := range Must(p.Listed(Day("2026-04-13"))) {
			if future, err := c.Future(); err == nil {
				text += fmt.Sprintf("%s,%v,,%s,,1000\n", Must(future.Code()), future, c.Label())
			} else if option, err := c.Option(contracts.Put, Dec("1000")); err == nil {
				text += fmt.Sprintf("0,%v,PUT,%s,1000,1000\n", option, c.Label())
			}
		}
	}
	return text
}

func check(t *testing.T, name, content string, flags ...string) (exitCode int, output string) {
	path := filepath.Join(t.TempDir(), name)
	OK(t, os.WriteFile(path, []byte(content), 0o600))
	var out strings.Builder
	exitCode = run(append(flags, path), &out, &out)
	return exitCode, out.String()
}

func expect(t *testing.T, name, content string, wantCode int, words string, flags ...string) {
	t.Helper()
	if code, output := check(t, name, content, flags...); code != wantCode || !strings.Contains(output, words) {
		t.Errorf("got exit code %d, want %d and %q in:\n%s", code, wantCode, words, output[max(len(output)-600, 0):])
	}
}

func inUTF16(text string, order binary.AppendByteOrder) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

func TestResavedFilesAgree(t *testing.T) {
	rows := madeUpRows()
	file := titles + englishHeading + rows
	code, want := check(t, "rb20260413.csv", file)
	Equal(t, "exit code", code, 0)
	Equal(t, "left out", strings.Contains(want, "1 rows of TOCOM's, 1 flexible issues, 5 ticks that need a security's trading unit, 1 strikes"), true)

	shiftJIS := strings.Join([]string{headings[codeColumn][2], headings[nameColumn][2], "PUT/CAL", headings[monthColumn][2], headings[strikeColumn][2], headings[priceColumn][2]}, ",")
	tabs := strings.ReplaceAll(japaneseHeading+rows, ",", "\t")
	for name, content := range map[string]string{
		"Japanese":        titles + japaneseHeading + rows,
		"Shift JIS":       "\x81\x96,,,,,\n" + shiftJIS + "\n" + rows,
		"byte-order mark": "\ufeff" + englishHeading + rows,
		"no heading":      "\ufeff" + rows,
		"UTF-16":          inUTF16("\ufeff"+tabs, binary.LittleEndian),
		"UTF-16, no mark": inUTF16(tabs, binary.BigEndian),
		"Windows":         strings.ReplaceAll(file, "\n", "\r\n"),
		"old Mac":         strings.ReplaceAll(file, "\n", "\r"),
		"blank rows":      strings.ReplaceAll(file, "\n", "\n\n,,,,,\n"),
		"quotes":          `"` + strings.NewReplacer(",", `","`, "\n", "\"\n\"").Replace(strings.TrimSpace(englishHeading+rows)) + `"`,
		"thousands":       strings.ReplaceAll(file, ",1000\n", ",\"1,000\"\n"),
		"semicolons":      strings.NewReplacer(",1000\n", ";1000,0\n", ",", ";").Replace(englishHeading + rows),
		"another column":  "x," + strings.ReplaceAll(strings.TrimSpace(englishHeading+rows), "\n", "\nx,"),
	} {
		_, got := check(t, "prices 2026-04-13 (1).txt", content)
		Equal(t, name, got, want)
	}
}

var plants = []struct{ old, planted, words string }{
	{"FUT_225_260611", "FUT_225_260610", "FUT_225_260610\" has a wrong date"},
	{"161060018,FUT", "161060019,FUT", "the issue code is \"161060019\", but the library gives 161060018"},
	{"FUT_JBL_261214,,202612,", "FUT_JBL_270315,,202703,", "the library lists FUT_JBL 202612, but the file does not"},
	{"FUT_JBL_261214,,202612,", "FUT_JBL_270315,,202703,", "the file lists FUT_JBL 202703, but the library does not"},
	{"FUT_GLD_260424,,202604,", "FUT_GLD_260424,,202606,", "belongs to 202604"},
	{"FUT_400_260611,,202606,,", "FUT_400_260611,,202606,,1.5,", "1.5 is not a multiple of 5"},
	{"FUT_RNP_260611", "FUT_NEW_260611", "names no product"},
	{"1699900A2,", "0,PUT_225_261210_50125,PUT,202612,50125,5,,,,,,\n1699900A2,", "multiples of 250"},
	{"1699900A2,", "0,PUT_7203_260611_3333,PUT,202606,3333,5,,,,,,\n1699900A2,", "3333 is not a strike"},
	{"1699900A2,", "0,PUT_225_261210_99000,PUT,202612,98000,5,,,,,,\n1699900A2,", "the strike column has 98000"},
	{"1699900A2,", "1699900A2,FUT_GLDD,,-,,5,,,,,,\n1699900A2,", "also on line"},
}

func findsPlants(t *testing.T, file string) {
	expect(t, "rb20260413.csv", file, 0, "Differences: 0")
	for _, p := range plants {
		expect(t, "rb20260413.csv", strings.Replace(file, p.old, p.planted, 1), 1, p.words)
	}
}

func TestPlantedDifferences(t *testing.T) { findsPlants(t, englishHeading+madeUpRows()) }

func TestTheExchangesOwnFiles(t *testing.T) {
	const published = "../../../shared/oracle"
	if _, err := os.Stat(published); os.IsNotExist(err) {
		t.Skip("the exchange's published data is not beside this checkout")
	}
	findsPlants(t, string(Must(os.ReadFile(published+"/jpx/rb20260413.csv"))))
	expect(t, "20260413.csv", string(Must(os.ReadFile(published+"/jpx/jpx_settlement_prices_20260413.csv"))), 0, "Differences: 0")
}

func TestOtherFilesAreNamed(t *testing.T) {
	file := englishHeading + madeUpRows()
	for words, content := range map[string]string{
		"is empty":                "",
		"not JPX's daily":         "date,name\n2026-01-01,元日\n",
		"Excel workbook":          "PK\x03\x04",
		"not text":                "\x00\x01\x02",
		"32 MiB":                  strings.Repeat("x", maxFileSize+1),
		"line 2: the row has o":   englishHeading + "161060018,FUT_225_260611,,2026",
		"neither an issue nor":    file + "1610600",
		"no column \"strike":      strings.Replace(file, "Strike Price", "Strike", 1),
		"\"1e999\" is not a numb": strings.Replace(file, ",1000\n", ",1e999\n", 1),
		"not the issue name":      "FUT_225_260611,,,,,,\n",
	} {
		expect(t, "rb20260413.csv", content, 2, words)
	}
	expect(t, "prices.csv", file, 2, "give one with -date")
	expect(t, "prices.csv", file, 0, "on 2026-04-13", "-date", "2026/4/13")
	expect(t, "rb20260412.csv", file, 2, "Sunday")
	expect(t, "rb20260413.csv", file, 2, "Usage", "another.csv")
}

func FuzzParseFile(f *testing.F) {
	f.Add([]byte(titles + japaneseHeading + "161060018,FUT_225_260611,,202606,,56580\n0,PUT_7203_260611_3333,PUT,202606,3333,5\n"))
	f.Add([]byte(inUTF16("\ufeff0\tCAL_JBL_260430_124.75\tCAL\t202605\t124.75\t4.84\r\n", binary.LittleEndian)))
	f.Fuzz(func(t *testing.T, data []byte) {
		if rows, err := parseFile(data); err == nil && Must(compare(Day("2026-04-13"), rows)).print(new(strings.Builder)) == 0 && len(rows) < 300 {
			t.Errorf("%d rows cannot hold every contract", len(rows))
		}
	})
}
