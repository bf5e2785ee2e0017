// Reconcile compares JPX's daily settlement price file with the library: listed
// contracts, last trading days, futures codes, strike grids and ticks.
//
//	go run ./examples/reconcile [-date 2026-04-13] FILE
//
// It reads the English and the Japanese edition, of up to 32 MiB, in Shift JIS,
// UTF-8 or UTF-16, with commas, tabs or semicolons. It exits with 0 if there is
// no difference, 1 if there is one, and 2 if it cannot read the file.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"

	"github.com/kitahama-go/ose/calendar"
)

const maxFileSize = 32 << 20

func main() { os.Exit(run(os.Args[1:], os.Stdout, os.Stderr)) }

func run(args []string, stdout, stderr io.Writer) (exitCode int) {
	flags := flag.NewFlagSet("reconcile [-date 2026-04-13] FILE", flag.ContinueOnError)
	flags.SetOutput(stderr)
	date := flags.String("date", "", "the file's trading day (default: the date in its name)")
	if err := flags.Parse(args); errors.Is(err, flag.ErrHelp) {
		return 0
	} else if err != nil {
		return 2
	}
	if flags.NArg() != 1 {
		flags.Usage()
		return 2
	}
	result, err := reconcile(flags.Arg(0), *date)
	if err != nil {
		fmt.Fprintf(stderr, "reconcile: %s: %v\n", flags.Arg(0), err)
		return 2
	}
	if result.print(stdout) > 0 {
		return 1
	}
	return 0
}

func reconcile(path, date string) (*comparison, error) {
	data, err := readFile(path)
	if err != nil {
		return nil, err
	}
	rows, err := parseFile(data)
	if err != nil {
		return nil, err
	}
	if date == "" {
		if date = dateInName.FindString(filepath.Base(path)); date == "" {
			return nil, errors.New("the file's name holds no date; give one with -date")
		}
	}
	day, err := calendar.ParseDate(date)
	if err != nil {
		return nil, err
	}
	return compare(day, rows)
}

var dateInName = regexp.MustCompile(`20\d\d(\d{4}|[-.]\d\d[-.]\d\d)`)

func readFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, errors.Unwrap(err)
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, maxFileSize+1))
	if len(data) > maxFileSize {
		return nil, errors.New("the file is over the limit of 32 MiB; a daily file is about 4")
	}
	return data, err
}
