// Package label turns names and numbers into text that is safe to show.
package label

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// Clean returns s with each character that could steer a terminal, reorder a
// line or break XML replaced: white space by a blank, the rest by its escape.
func Clean(s string) string {
	s = strings.ToValidUTF8(s, "\uFFFD")
	if !strings.ContainsFunc(s, steers) {
		return s
	}
	var b strings.Builder
	for _, r := range s {
		switch {
		case !steers(r):
			b.WriteRune(r)
		case unicode.IsSpace(r):
			b.WriteByte(' ')
		default:
			fmt.Fprintf(&b, `\u%04x`, r)
		}
	}
	return b.String()
}

func steers(r rune) bool {
	if r < unicode.MaxASCII {
		return r < ' '
	}
	return unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control, unicode.Noncharacter_Code_Point)
}

// RuneColumns returns the number of terminal columns that r takes: 0, 1 or 2.
func RuneColumns(r rune) int {
	if r < unicode.MaxASCII {
		return 1
	}
	if unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf) {
		return 0
	}
	if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
		return 2
	}
	return 1
}

// Columns returns the number of terminal columns that s takes.
func Columns(s string) int {
	n := 0
	for _, r := range s {
		n += RuneColumns(r)
	}
	return n
}

// head returns the longest start of s that fits the columns.
func head(s string, columns int) string {
	for i, r := range s {
		if columns -= RuneColumns(r); columns < 0 {
			return s[:i]
		}
	}
	return s
}

// Shorten cleans s and fits it into the columns. It drops the middle, because
// similar names tend to differ at their ends.
func Shorten(s string, columns int) string {
	s = Clean(s)
	if Columns(s) <= columns {
		return s
	}
	start := head(s, columns/2)
	runes := []rune(s)
	end := len(runes)
	for room := columns - Columns(start) - 1; RuneColumns(runes[end-1]) <= room; end-- {
		room -= RuneColumns(runes[end-1])
	}
	return start + "…" + string(runes[end:])
}

// Wrap cleans s and breaks it into lines of at most the given columns, at blanks
// where it can. It returns at least one line.
func Wrap(s string, columns int) []string {
	var lines []string
	for s = Clean(s); ; {
		line := head(s, max(2, columns))
		if line == s {
			return append(lines, s)
		}
		if blank := strings.LastIndexByte(s[:len(line)+1], ' '); blank > len(line)/3 {
			line = s[:blank]
		}
		lines, s = append(lines, line), strings.TrimLeft(s[len(line):], " ")
		if s == "" {
			return lines
		}
	}
}
