package calendar

import (
	"database/sql/driver"
	"fmt"
	"time"
)

// AppendText appends the date as 2026-12-21, and nothing for the zero Date.
func (d Date) AppendText(b []byte) ([]byte, error) {
	if !d.IsValid() {
		return b, nil
	}
	return d.At(0).AppendFormat(b, time.DateOnly), nil
}

// MarshalText is [Date.AppendText] on an empty slice. It also gives the JSON form.
func (d Date) MarshalText() ([]byte, error) { return d.AppendText([]byte{}) }

// UnmarshalText reads what [ParseDate] does, and empty text as the zero Date.
func (d *Date) UnmarshalText(text []byte) error { return decode(d, string(text), ParseDate) }

// Value stores the date in a database as text, and the zero Date as NULL.
func (d Date) Value() (driver.Value, error) {
	if !d.IsValid() {
		return nil, nil
	}
	return d.String(), nil
}

// Scan reads a database's text, NULL, or time. A time's date is taken in its
// own zone, which is how drivers hand over a DATE column.
func (d *Date) Scan(src any) error { return scan(d, src, time.DateOnly, ParseDate) }

// AppendText appends the month as 2026-12, and nothing for the zero Month.
func (m Month) AppendText(b []byte) ([]byte, error) {
	if !m.IsValid() {
		return b, nil
	}
	return append(b, m.String()...), nil
}

// MarshalText is [Month.AppendText] on an empty slice. It also gives the JSON form.
func (m Month) MarshalText() ([]byte, error) { return m.AppendText([]byte{}) }

// UnmarshalText reads what [ParseMonth] does, and empty text as the zero Month.
func (m *Month) UnmarshalText(text []byte) error { return decode(m, string(text), ParseMonth) }

// Value stores the month in a database as text, and the zero Month as NULL.
func (m Month) Value() (driver.Value, error) {
	if !m.IsValid() {
		return nil, nil
	}
	return m.String(), nil
}

// Scan reads a database's text, NULL, or time, as [Date.Scan] does.
func (m *Month) Scan(src any) error { return scan(m, src, "2006-01", ParseMonth) }

func decode[T Date | Month](into *T, text string, parse func(string) (T, error)) (err error) {
	if into == nil {
		return fail.Invalid("a nil pointer", "cannot hold a value")
	}
	var value T
	if text != "" {
		if value, err = parse(text); err != nil {
			return err
		}
	}
	*into = value
	return nil
}

func scan[T Date | Month](into *T, src driver.Value, layout string, parse func(string) (T, error)) error {
	switch src := src.(type) {
	case nil:
		return decode(into, "", parse)
	case string:
		return decode(into, src, parse)
	case []byte:
		return decode(into, string(src), parse)
	case int64:
		return decode(into, fmt.Sprint(src), parse)
	case time.Time:
		return decode(into, src.Format(layout), parse)
	}
	return fail.Invalid(fmt.Sprintf("a %T", src), "cannot be read as a date or a month")
}
