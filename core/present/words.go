package present

import (
	"fmt"
	"math"
	"strings"
	"unicode"
)

// drawnP shows a p-value that no draw reached as the bound that it is.
func drawnP(p float64, draws int) string {
	if p*float64(draws+1) > 1.5 {
		return fmt.Sprintf("%.3g", p)
	}
	unit := math.Pow(10, math.Floor(math.Log10(p))-1)
	return fmt.Sprintf("< %.2g", (math.Floor(p/unit+1e-9)+1)*unit)
}

// exactP shows a p-value that needs no draws, and nothing for NaN.
func exactP(p float64) string {
	switch {
	case math.IsNaN(p):
		return ""
	case p < 1e-300:
		return "< 1e-300"
	case p < 1e-4:
		return fmt.Sprintf("%.2g", p)
	default:
		return fmt.Sprintf("%.3g", p)
	}
}

// withP puts "p" before a value or a bound.
func withP(shown string) string {
	if strings.HasPrefix(shown, "<") {
		return "p " + shown
	}
	return "p = " + shown
}

func plain(x float64) string { return fmt.Sprintf("%.6g", x) }

func sizes(pair [2]int) string { return fmt.Sprintf("%d + %d", pair[0], pair[1]) }

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// width counts the columns that text takes in a terminal.
func width(text string) (columns int) {
	for _, r := range text {
		switch {
		case unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Hangul):
			columns += 2
		case !unicode.Is(unicode.Mn, r):
			columns++
		}
	}
	return columns
}

// widest is the width of the longest line in any of the texts.
func widest(texts ...string) (columns int) {
	for _, text := range texts {
		for line := range strings.SplitSeq(text, "\n") {
			columns = max(columns, width(line))
		}
	}
	return columns
}

func lineCount(texts ...string) (lines int) {
	for _, text := range texts {
		lines += 1 + strings.Count(text, "\n")
	}
	return lines
}

// shorten puts a name on one line of at most limit characters.
func shorten(name string, limit int) string {
	text := []rune(strings.Join(strings.Fields(name), " "))
	if len(text) > limit {
		tail := (limit - 3) / 2 // like names most often differ at their ends
		return string(text[:limit-3-tail]) + "..." + string(text[len(text)-tail:])
	}
	return string(text)
}

// wrap breaks text at spaces, but keeps "p < 0.001" on one line.
func wrap(text string, limit int) (lines []string) {
	const glue = "\x00"
	text = strings.NewReplacer("valley p", "valley"+glue+"p", " < ", glue+"<"+glue, " = ", glue+"="+glue).Replace(text)
	for _, word := range strings.Fields(text) {
		word = strings.ReplaceAll(word, glue, " ")
		if last := len(lines) - 1; last >= 0 && width(lines[last])+1+width(word) <= limit {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

// fold wraps a name for a plot, and shortens only what would pass the given lines.
func fold(name string, limit, most int) string {
	lines := wrap(name, limit)
	if len(lines) > most {
		lines = append(lines[:most-1], strings.Join(lines[most-1:], " "))
	}
	for k, line := range lines {
		lines[k] = shorten(line, limit)
	}
	return strings.Join(lines, "\n")
}

// tenths shows an effect size, and nothing for NaN.
func tenths(x float64) string {
	if math.IsNaN(x) {
		return ""
	}
	return fmt.Sprintf("%.1f", x)
}
