package record_test

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gowci/bindings/record"
	"gowci/core"
)

type row struct {
	Parent int       `name:"parent,index"`
	Sides  [2]int    `name:"left+right"`
	Null   core.Null `name:"null,optional"`
	P      float64   `name:"p"`
}

type sample struct {
	Labels []int32   `name:"labels,index"`
	Scores []float64 `name:"scores,columns=2"`
	Seed   uint64    `name:"seed"`
	Rows   []row     `name:"rows"`
	Inner  *sample   `name:"inner"`
	Fine   bool      `name:"fine"`
}

var example = sample{
	Labels: []int32{0, -1, 2}, Scores: []float64{1, 2, 3, 4, 5, 6}, Seed: math.MaxUint64, Fine: true,
	Rows: []row{{-1, [2]int{2, 1}, core.NullSoft, 0.5}, {0, [2]int{}, core.NullAuto, 1}},
}

func TestValuesSurviveTheRoundTripInEitherBase(t *testing.T) {
	for base, labels := range [][]int32{{0, -1, 2}, {1, record.Missing, 3}} {
		v, back := record.Encode(example, base), sample{}
		if err := (record.Decoder{Base: base}).Decode(v, &back); err != nil || !reflect.DeepEqual(back, example) {
			t.Errorf("base %d: %v, %+v", base, err, back)
		}
		nulls := v.Get("rows").Get("null").Texts
		if !slices.Equal(v.Get("labels").Ints, labels) || !slices.Equal(v.Get("scores").Shape, []int{3, 2}) ||
			*nulls[0] != "soft" || nulls[1] != nil {
			t.Errorf("base %d: %#v", base, v)
		}
	}
}

func TestAnAbsentColumnOfDoublesIsNaN(t *testing.T) {
	v, back := record.Encode(example, 0), sample{}
	v.Get("rows").Items = v.Get("rows").Items[:4]
	if err := (record.Decoder{}).Decode(v, &back); err != nil || !math.IsNaN(back.Rows[1].P) {
		t.Errorf("%v, %+v", err, back)
	}
}

func TestRefusalsNameTheArgumentAndQuoteIt(t *testing.T) {
	for _, c := range []struct {
		name  string
		value any
		want  string
	}{
		{"n_sim", 2.5, "n_sim must be a whole number, got 2.5"},
		{"n_sim", true, "n_sim must be a whole number, got true"},
		{"n_sim", nil, "n_sim must be a whole number, got nothing"},
		{"seed", -1, "seed must be a whole number from 0"},
		{"null", "exact", `"rotation", got "exact"`},
		{"g", "big", `g must be a number, got "big"`},
		{"refine", []int{1, 2}, "refine must be true or false, got 2 values"},
		{"nsim", 5, `no argument "nsim"`},
	} {
		item := record.Encode(c.value, 0)
		item.Name = c.name
		err := record.Decoder{}.Decode(record.Value{Kind: record.Record, Items: []record.Value{item}},
			new(core.Options))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s = %v: %v", c.name, c.value, err)
		}
	}
}
