// Package calls offers each function of the core by name, with its options as a record.
// The C ABI's typed functions and its gowci_call_start both come through here.
package calls

import (
	"context"

	"gowci/bindings"
	"gowci/bindings/record"
	"gowci/core"
)

// Setting is what a call gets from its host beside its arguments.
type Setting struct {
	X          core.Matrix             // nil if the call was given no data
	Base       int                     // what the host counts rows and clusters from
	ColumnName func(column int) string // may be nil
	Progress   *core.Progress
	Remote     func(tasks int) core.Remote // hands draws to the host
}

// Call is a struct of arguments, tagged for package record, that can be run once.
type Call interface {
	Run(ctx context.Context, s Setting) (result any, err error)
}

var calls = map[string]func() Call{
	"wci":         func() Call { return &Index{IndexOptions: core.IndexOptions{G: core.DefaultClusterOptions().G}} },
	"cluster":     func() Call { return &Cluster{core.DefaultClusterOptions()} },
	"sigclust":    func() Call { return &SigClust{Options: core.DefaultOptions()} },
	"pairs":       func() Call { return &Pairs{PairsOptions: core.DefaultPairsOptions()} },
	"tree":        func() Call { return &Tree{TreeOptions: core.DefaultTreeOptions()} },
	"valley":      func() Call { return new(Valley) },
	"valley_tree": func() Call { return &ValleyTree{ValleyTreeOptions: core.DefaultValleyTreeOptions()} },
	"markers":     func() Call { return &Markers{MarkerOptions: core.DefaultMarkerOptions()} },
	"predict":     func() Call { return new(Predict) },
	"wishbone":    func() Call { return &wishbone{core.DefaultWishboneOptions()} },

	"match_rows":   func() Call { return new(matchRows) },
	"key_columns":  func() Call { return new(keyColumns) },
	"columns":      func() Call { return new(chooseColumns) },
	"linkage":      func() Call { return new(linkage) },
	"defaults":     func() Call { return new(defaults) },
	"check_memory": func() Call { return new(checkMemory) },
	"refuse_name":  func() Call { return new(refuseName) },
	"refuse_text":  func() Call { return new(refuseText) },
	"report":       func() Call { return new(report) },
	"clusters":     func() Call { return new(clusters) },
	"sides":        func() Call { return new(sides) },
	"figure":       func() Call { return &figure{Request: defaultRequest} },
}

// New returns the named call with its default arguments.
func New(name string) (Call, error) {
	if create, known := calls[name]; known {
		return create(), nil
	}
	return nil, bindings.Misuse("there is no call named %q", name)
}

// Parse returns the named call with the arguments in a record. It keeps no reference to them.
func Parse(name string, arguments record.Value, base int) (Call, error) {
	return Setting{Base: base}.Parse(name, arguments)
}

// Parse is its namesake for a call whose data is known, which keeps a slip in dims from taking any memory.
func (s Setting) Parse(name string, arguments record.Value) (Call, error) {
	call, err := New(name)
	if err != nil {
		return nil, err
	}
	columns := anyWidth
	if s.X != nil {
		_, columns = s.X.Dims()
	}
	return call, decodeOptions(record.Decoder{Base: s.Base}, arguments, call, columns)
}

// decodeOptions also reads the options that hosts spell differently from Go.
func decodeOptions(decoder record.Decoder, arguments record.Value, target any, columns int) error {
	if threads := arguments.Get("n_threads"); threads != nil && threads.IsNumeric() && threads.String() == "0" {
		return invalid("n_threads must be at least 1, or left out for all")
	}
	if noise := arguments.Get("noise"); noise != nil && noise.IsNumeric() {
		if kind, takesNoise := record.Fields(target)["noise"]; takesNoise {
			kind.SetInt(int64(core.NoiseGiven))
			noise.Name = "noise_variance"
		}
	}
	if err := listDims(decoder, arguments, columns); err != nil {
		return err
	}
	return decoder.Decode(arguments, target)
}

func invalid(text string) error {
	return &core.Error{Kind: core.ErrorValue, Row: -1, Column: -1, Text: text}
}

// defaults gives the default arguments of another call.
type defaults struct {
	Call string `name:"call"`
}

func (d *defaults) Run(context.Context, Setting) (any, error) { return New(d.Call) }

// checkMemory is [core.CheckMemory], for the options of any call.
type checkMemory struct {
	Shape      [2]int       `name:"shape"`
	ExtraBytes float64      `name:"extra_bytes"`
	Options    record.Value `name:"options"`
}

func (c *checkMemory) Run(_ context.Context, s Setting) (any, error) {
	if c.Options.Get("copy_only") != nil { // for a call that is not Weighted SigClust, and checks its own needs
		if min(c.Shape[0], c.Shape[1]) < 1 {
			return nil, invalid("X has no rows or no columns")
		}
		return nil, core.CheckBytes(c.ExtraBytes)
	}
	test := &SigClust{Options: core.DefaultOptions()}
	if err := decodeOptions(record.Decoder{Base: s.Base, Lenient: true}, c.Options, test, c.Shape[1]); err != nil {
		return nil, err
	}
	test.prepare(&test.Options, s)
	return nil, core.CheckMemory(c.Shape[0], c.Shape[1], c.ExtraBytes, test.Options)
}
