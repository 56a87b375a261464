package calls

import (
	"context"

	"gowci/bindings/record"
	"gowci/core"
)

// anyWidth stands for the columns of data that is not yet known.
const anyWidth = 1 << 31

// listDims replaces a count in the argument dims with that many positions among the columns. R has no
// scalars, so there any one number counts.
func listDims(decoder record.Decoder, arguments record.Value, columns int) error {
	dims := arguments.Get("dims")
	if dims == nil || !dims.IsNumeric() || dims.Len() != 1 || len(dims.Shape) > 0 && decoder.Base != core.BaseR {
		return nil
	}
	var count int32
	if err := decoder.Decode(*dims, &count); err != nil {
		return err
	}
	if count < 1 {
		return invalid("dims must be at least 1, got " + dims.String())
	}
	first := int32(0)
	if int(count) > columns { // the last position is enough for the core to refuse
		first = count - 1
	}
	if err := core.CheckBytes(8 * float64(count-first)); err != nil {
		return err
	}
	positions := make([]int32, count-first)
	for j := range positions {
		positions[j] = first + int32(j+decoder.Base)
	}
	*dims = record.Value{Name: dims.Name, Kind: record.Integer, Shape: []int{len(positions)}, Ints: positions}
	return nil
}

// chooseColumns checks dims and lists its positions, for a host that hands the same columns to other code.
type chooseColumns struct {
	Columns int          `name:"n_columns"`
	Options record.Value `name:"options"`
}

func (c *chooseColumns) Run(_ context.Context, s Setting) (any, error) {
	var chosen struct {
		Dims []int32 `name:"dims,index"`
	}
	if err := decodeOptions(record.Decoder{Base: s.Base}, c.Options, &chosen, c.Columns); err != nil {
		return nil, err
	}
	return chosen, core.CheckDims(chosen.Dims, c.Columns)
}
