package bindings

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// The ways in which a cell of a text file can be a number, or stand for none.
var (
	decimalComma = pattern(`^[-+]?(\d*|\d{1,3}([. '\x{a0}\x{202f}]\d{3})+),\d+([eE][-+]?\d+)?$`)
	commaGroups  = pattern(`^[-+]?[1-9]\d{0,2}(,\d{2,3})*,\d{3}(\.\d*)?$`)
	otherGroups  = pattern(`^[-+]?[1-9]\d{0,2}([. '’\x{a0}\x{202f}]\d{3})+(\.\d*)?$`)
	beyondLimit  = pattern(`^[<>≤≥]=? ?[-+]?[\d.,]+`)
	otherMinus   = pattern(`^([−–—] ?[\d.,]+([eE][-+−]?\d+)?|\([\d.,]+\)|[\d.,]+-)$`)
	withSymbols  = pattern(
		`^[-+]?[\p{Sc}'"= ]*[-+]?[\d.,]*\d[\s\x{a0}\x{202f}]*([%‰°\p{Sc}"*]*|[\s\x{a0}]\pL[\pL/]{0,7})$`)
	missingMark  = pattern(`(?i)^(n[./]? ?[ad]\.?|nan|null|none|nil|missing|unknown|\\n|#.+|[-–—.?*]+)$`)
	inventedName = pattern(`^(|Unnamed: \d+|_duplicated_\d+|X(\.\d+)?|sep[=.]|\.\.\.\d+)$`)
)

// pattern compiles at first use, since only an error needs these.
func pattern(expression string) func(string) bool {
	compiled := sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
	return func(text string) bool { return compiled().MatchString(text) }
}

func isNumber(cell string) bool {
	_, err := strconv.ParseFloat(cell, 64)
	return err == nil && !strings.EqualFold(cell, "nan")
}

// isNumeral takes a number in any spelling.
func isNumeral(cell string) bool {
	return isNumber(cell) || decimalComma(cell) || commaGroups(cell) || otherGroups(cell) ||
		beyondLimit(cell) || otherMinus(cell) || withSymbols(cell)
}

func count(cells []string, matches func(string) bool) (n int) {
	for _, cell := range cells {
		if matches(cell) {
			n++
		}
	}
	return n
}

// separatorOf returns what divides a cell that holds a whole line of numbers, or "".
func separatorOf(cell, header string) string {
	for _, separator := range []string{"\t", ";", "|", ",", " "} {
		fields := slices.DeleteFunc(strings.Split(cell, separator), func(field string) bool { return field == "" })
		// "1,5" and "1 500" are single numbers, unless the header is divided too.
		divided := strings.Contains(header, separator) && separator != " " || !isNumeral(cell)
		if len(fields) > 1 && divided && 2*count(fields, isNumeral) >= len(fields) &&
			(separator != " " || count(fields, isNumber) > 1) {
			return separator
		}
	}
	return ""
}

// quote shortens a cell, and shows the characters that cannot be seen.
func quote(cell string) string {
	const longest = 40
	if letters := []rune(cell); len(letters) > longest {
		cell = string(letters[:longest]) + "..."
	}
	quoted := strconv.Quote(cell)
	if strings.Contains(cell, "'") {
		return quoted
	}
	return "'" + strings.ReplaceAll(quoted[1:len(quoted)-1], `\"`, `"`) + "'"
}
