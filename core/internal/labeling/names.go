package labeling

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Names holds the text of each label's value. A value beyond it is known by its number.
type Names []string

// Of returns the value's text.
func (n Names) Of(value int32) string {
	if value >= 0 && int(value) < len(n) {
		return n[value]
	}
	return strconv.Itoa(int(value))
}

// List quotes the first few of the values.
func (n Names) List(values []int32) string {
	const most = 8
	var texts []string
	for _, value := range values[:min(len(values), most)] {
		quoted := fmt.Sprintf("%.40q", n.Of(value)) // which shows control characters
		texts = append(texts, "'"+quoted[1:len(quoted)-1]+"'")
	}
	if len(values) > most {
		texts = append(texts, "...")
	}
	return strings.Join(texts, ", ")
}

// Fold drops what a slip of typing adds: capitals, spaces, invisible characters, and the two ways to write an accent.
func Fold(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFC.String(name))
}

// IsBlank says whether a name stands for a missing label.
func IsBlank(name string) bool { return Fold(name) == "" }

// Same says whether two names are one label: equal but for the ".0" of a whole number, or both blank.
func Same(a, b string) bool {
	_, notNumber := strconv.ParseFloat(a, 64)
	return a == b || notNumber == nil && strings.TrimSuffix(a, ".0") == strings.TrimSuffix(b, ".0") ||
		IsBlank(a) && IsBlank(b)
}

// Lookalikes returns the first values whose names differ only in what [Fold] drops.
func (n Names) Lookalikes(values []int32) []int32 {
	seen := map[string]int32{}
	for _, value := range values {
		folded := Fold(n.Of(value))
		if other, isRepeat := seen[folded]; isRepeat {
			return []int32{other, value}
		}
		seen[folded] = value
	}
	return nil
}

// MostLike returns the other values, with those first that differ from this one only in what [Fold] drops.
func (n Names) MostLike(value int32, values []int32) []int32 {
	var alike, others []int32
	for _, other := range values {
		switch {
		case other == value:
		case Fold(n.Of(other)) == Fold(n.Of(value)):
			alike = append(alike, other)
		default:
			others = append(others, other)
		}
	}
	return append(alike, others...)
}

// Find returns the value that each of a tree's leaves names, or else nil and a leaf that names
// none or several. Leaves are taken as they are spelled if they all can be, and otherwise as
// other programs respell them.
func (n Names) Find(leaves []string, values []int32) (found []int32, unmatched string) {
	respelled := func(a, b string) bool { return asTip(a) == asTip(b) }
	for _, same := range []func(a, b string) bool{Same, respelled} {
		found = nil
		for _, leaf := range leaves {
			matches := slices.DeleteFunc(slices.Clone(values), func(value int32) bool {
				return !same(leaf, n.Of(value))
			})
			if len(matches) != 1 {
				found, unmatched = nil, leaf
				break
			}
			found = append(found, matches[0])
		}
		if found != nil {
			return found, ""
		}
	}
	return nil, unmatched
}

var validStart = regexp.MustCompile(`^([a-zA-Z]|\.[^0-9])`)

// asTip spells a name as it comes out of Seurat 5's BuildClusterTree, which turns "_" into "-" and puts
// "g" before what R would not take as a name, and out of a Newick file, which has "_" for a space.
func asTip(name string) string {
	name = strings.ReplaceAll(strings.ReplaceAll(name, " ", "-"), "_", "-")
	if validStart.MatchString(name) {
		return name
	}
	return "g" + name
}

// Each returns the text of each value.
func (n Names) Each(values []int32) (texts []string) {
	for _, value := range values {
		texts = append(texts, n.Of(value))
	}
	return texts
}

// ClusterNames names each of a tree's final clusters after the given clusters that it holds, or else
// by its number from base. The names differ, and one that would join more than four gives three of them.
func ClusterNames(given []string, finalOf []int32, count, base int) []string {
	const mostJoined = 4
	names, taken := make([]string, count), map[string]bool{}
	for cluster, places := range Members(finalOf, count) {
		held := Pick(given, places)
		if len(held) > mostJoined {
			held = append(held[:mostJoined-1], fmt.Sprintf("%d more", len(held)-mostJoined+1))
		}
		name := strings.Join(held, " + ")
		if len(held) == 0 {
			name = strconv.Itoa(cluster + base)
		}
		for taken[name] { // as are the labels 1 and "1"
			name = fmt.Sprintf("%s #%d", name, cluster+base)
		}
		names[cluster], taken[name] = name, true
	}
	return names
}
