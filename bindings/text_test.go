package bindings

import (
	"errors"
	"strings"
	"testing"
)

func TestTextIsExplained(t *testing.T) {
	for cells, want := range map[string]string{
		"1|2,5|3,25":    "'2,5' at row 1: the numbers have decimal commas; read the file with decimal=','",
		"1,250|0,500|7": "'0,500' at row 1: the numbers have decimal commas",
		"1,250|7|3,400": "if that is a decimal comma, read the file with decimal=','; if it separates " +
			"thousands",
		"1,250|7.5|3,400": "'1,250' at row 0: the numbers have thousands separators; read the file with " +
			"thousands=','",
		"12|1,250|1,200,300":    "'1,200,300' at row 2: the numbers have thousands separators",
		"7,5|1.250,5|3":         "thousands='.' and decimal=','",
		"7|1'250|3":             `thousands="'"`,
		"7|1 250|3":             "thousands=' '",
		"5%|7%|9.5%":            "'5%' at row 0: the numbers come with a unit or symbol",
		"$5|$7|$9":              "unit or symbol",
		"5 mg|7 mg|9 mg":        "unit or symbol",
		"1|<0.01|3":             "'<0.01' at row 1: that is a limit of detection",
		"1|−2|3":                "plain '-'",
		"1|n.d.|3|n.d.":         "na_values=['n.d.']",
		"1|about 2|3":           "not a plain number",
		"mg/L|1|2|3":            "second header line",
		"1|2|3|Total":           "'Total' at row 3: the other cells are numbers, so this may be a footer",
		"1|2|a|3":               "the header is repeated",
		"1| |3":                 "' ' at row 1: that cell is blank",
		"001|002|003":           "if they are measurements, convert them",
		"s1|s2|s3":              "names of the rows; drop it, or make it the index",
		"B|T|B":                 "name it as labels or batch",
		"2020-01-01|2020-01-02": "names of the rows",
		"||":                    "column 'a' of X is empty",
	} {
		err := TextColumn{"a", strings.Split(cells, "|"), []string{"a", "b", "c"}, "pandas"}.Refusal()
		if !errors.As(err, new(TypeError)) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", cells, err, want)
		}
	}
}

func TestAnAbsentColumnIsExplained(t *testing.T) {
	for header, want := range map[string]string{
		"a|b":                          "X has only: 'a', 'b'",
		"a| Cell.Type":                 "did you mean ' Cell.Type'?",
		"a;b;cell type":                "read it with sep=';'",
		"Report|Unnamed: 1|Unnamed: 2": "(skiprows=)",
	} {
		err := (AbsentColumn{"cell type", strings.Split(header, "|"), "pandas"}).Refusal()
		if !strings.HasSuffix(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", header, err, want)
		}
	}
}
