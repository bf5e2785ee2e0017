package main

import (
	"bytes"
	"encoding/binary"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/shopspring/decimal"
)

// row is one issue in the file.
type row struct {
	line              int
	code, name, month string
	strike            decimal.Decimal // zero for a future
	price             decimal.Decimal
}

const (
	codeColumn = iota
	nameColumn
	monthColumn
	strikeColumn
	priceColumn
	columnCount
)

// headings holds each column's name in English, in Japanese, and in Japanese
// as Shift JIS bytes. The values that matter are ASCII, and no Shift JIS
// character holds a delimiter's byte, so that encoding needs no decoding.
var headings = [columnCount][]string{
	codeColumn:   {"issue code", "銘柄コード", "\x96\xc1\x95\xbf\x83\x52\x81\x5b\x83\x68"},
	nameColumn:   {"issue name", "銘柄名称", "\x96\xc1\x95\xbf\x96\xbc\x8f\xcc"},
	monthColumn:  {"contract month", "限月", "\x8c\xc0\x8c\x8e"},
	strikeColumn: {"strike price", "権利行使価格", "\x8c\xa0\x97\x98\x8d\x73\x8e\x67\x89\xbf\x8a\x69"},
	priceColumn:  {"settlement price", "清算価格", "\x90\xb4\x8e\x5a\x89\xbf\x8a\x69"},
}

// layout is where each column is in a record.
type layout [columnCount]int

var jpxLayout = layout{0, 1, 3, 4, 5}

var (
	issueName = regexp.MustCompile(`^(?i:FUT|PUT|CAL)_`)
	delimited = regexp.MustCompile(`([,;\t|])[" ]*(?:FUT|PUT|CAL)_|(?:FUT|PUT|CAL)_[\w.]+[" ]*([,;\t|])`)
	plain     = regexp.MustCompile(`^-?\d{1,15}(\.\d{1,18})?([eE][-+]?0?\d)?$`)
	grouped   = regexp.MustCompile(`^-?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$`)
)

// decode returns the file as UTF-8 or Shift JIS text with plain line ends.
func decode(data []byte) (string, error) {
	for magic, kind := range map[string]string{"PK\x03\x04": "a zip archive or an Excel workbook", "\xd0\xcf\x11\xe0": "an Excel workbook", "%PDF": "a PDF", "\x1f\x8b": "compressed with gzip"} {
		if bytes.HasPrefix(data, []byte(magic)) {
			return "", fmt.Errorf("the file is %s; save or unpack it as CSV", kind)
		}
	}
	text := string(data)
	if order := utf16Order(data); order != nil {
		units := make([]uint16, len(data)/2)
		for i := range units {
			units[i] = order.Uint16(data[2*i:])
		}
		text = string(utf16.Decode(units))
	}
	if strings.Contains(text, "\x00") {
		return "", errors.New("the file is not text in Shift JIS, UTF-8 or UTF-16")
	}
	return strings.NewReplacer("\ufeff", "", "\x1a", "", "\r\n", "\n", "\r", "\n").Replace(text), nil
}

// utf16Order recognises UTF-16 by its byte-order mark, or else by how a name's underscore is written.
func utf16Order(data []byte) binary.ByteOrder {
	switch at := bytes.Index(data, []byte("\x00_\x00")); {
	case bytes.HasPrefix(data, []byte("\xff\xfe")):
		return binary.LittleEndian
	case bytes.HasPrefix(data, []byte("\xfe\xff")), at >= 0 && at%2 == 0:
		return binary.BigEndian
	case at >= 0:
		return binary.LittleEndian
	}
	return nil
}

func parseFile(data []byte) ([]row, error) {
	text, err := decode(data)
	if err != nil {
		return nil, err
	}
	match := delimited.FindStringSubmatch(text)
	switch {
	case strings.TrimSpace(text) == "":
		return nil, errors.New("the file is empty")
	case match == nil:
		return nil, errors.New("the file has no row with an issue name such as FUT_225_260611, so it is not JPX's daily settlement price file")
	}
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes = rune((match[1] + match[2])[0]), -1, true
	var rows []row
	columns := jpxLayout
	for {
		record, err := reader.Read()
		if err == io.EOF {
			break
		} else if err != nil {
			return nil, err
		}
		for i, field := range record {
			record[i] = strings.Trim(field, " \t\"\u00a0\u3000")
		}
		line, _ := reader.FieldPos(0)
		isIssue := slices.ContainsFunc(record, issueName.MatchString)
		switch {
		case isIssue:
			r, err := columns.read(record, reader.Comma)
			if err != nil {
				return nil, fmt.Errorf("line %d: %w", line, err)
			}
			r.line, rows = line, append(rows, r)
		case find(record, nameColumn) >= 0:
			if columns, err = layoutOf(record); err != nil {
				return nil, fmt.Errorf("line %d: %w", line, err)
			}
		case len(rows) > 0 && strings.Join(record, "") != "": // titles come only before the issues
			return nil, fmt.Errorf("line %d: %.40q is neither an issue nor blank", line, strings.Join(record, ","))
		}
	}
	if len(rows) == 0 {
		return nil, errors.New("the file has no rows of issues")
	}
	return rows, nil
}

func find(heading []string, column int) int {
	return slices.IndexFunc(heading, func(name string) bool {
		return slices.ContainsFunc(headings[column], func(known string) bool {
			return name == known || strings.ToLower(name) == known
		})
	})
}

func layoutOf(heading []string) (l layout, err error) {
	for column := range l {
		if l[column] = find(heading, column); l[column] < 0 {
			return l, fmt.Errorf("the heading has no column %q", headings[column][0])
		}
	}
	return l, nil
}

func (l layout) read(record []string, delimiter rune) (r row, err error) {
	if len(record) <= slices.Max(l[:]) {
		return r, fmt.Errorf("the row has only %d columns, so the file is cut short or is not JPX's", len(record))
	}
	r = row{code: record[l[codeColumn]], name: record[l[nameColumn]], month: record[l[monthColumn]]}
	if !issueName.MatchString(r.name) {
		return r, fmt.Errorf("column %d holds %.40q, not the issue name; keep JPX's columns or its heading", l[nameColumn]+1, r.name)
	}
	if text := record[l[strikeColumn]]; text != "" {
		if r.strike, err = parseNumber("strike", text, delimiter); err != nil {
			return r, err
		}
	}
	r.price, err = parseNumber("settlement price", record[l[priceColumn]], delimiter)
	return r, err
}

// parseNumber also takes thousands separators, except between semicolons, where a comma is the decimal point.
func parseNumber(what, text string, delimiter rune) (decimal.Decimal, error) {
	digits := text
	if delimiter == ';' {
		digits = strings.Replace(text, ",", ".", 1)
	} else if grouped.MatchString(text) {
		digits = strings.ReplaceAll(text, ",", "")
	}
	if !plain.MatchString(digits) {
		return decimal.Decimal{}, fmt.Errorf("the %s %.40q is not a number such as 1234.5", what, text)
	}
	return decimal.NewFromString(digits)
}
