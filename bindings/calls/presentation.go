package calls

import (
	"context"

	"gowci/bindings"
	"gowci/bindings/record"
	"gowci/core"
	"gowci/core/present"
)

var subjects = map[string]func() present.Subject{
	"sigclust":    func() present.Subject { return new(present.Test) },
	"comparison":  func() present.Subject { return new(present.Comparison) },
	"cluster":     func() present.Subject { return new(present.Cluster) },
	"pairs":       func() present.Subject { return new(present.Pairs) },
	"tree":        func() present.Subject { return new(present.Tree) },
	"valley":      func() present.Subject { return new(present.Valley) },
	"valley_tree": func() present.Subject { return new(present.ValleyTree) },
	"wishbone":    func() present.Subject { return new(present.Wishbone) },
}

// saved is a result as its host keeps it.
type saved struct {
	Type   string       `name:"type"`
	Result record.Value `name:"result"`
}

// How many times a result's own size it can take to word it or list its clusters, and to lay out its plots.
const toWord, toDraw = 4, 12

func (r *saved) subject(base int, copies float64) (present.Subject, error) {
	if err := core.CheckBytes(copies * r.Result.Bytes()); err != nil {
		return nil, err
	}
	create, known := subjects[r.Type]
	if !known {
		return nil, bindings.Misuse("there is no type of result named %q", r.Type)
	}
	subject := create()
	if err := (record.Decoder{Base: base, Lenient: true}).Decode(r.Result, subject); err != nil {
		return nil, err
	}
	return subject, subject.Check()
}

type report struct{ saved }

func (r *report) Run(_ context.Context, s Setting) (any, error) {
	subject, err := r.subject(s.Base, toWord)
	if err != nil {
		return nil, err
	}
	shown := subject.Report(s.Base)
	return struct {
		Text string `name:"text"`
		HTML string `name:"html"`
	}{shown.Text(), shown.HTML()}, nil
}

var defaultRequest = present.Request{Component: 1}

type figure struct {
	saved
	present.Request
}

func (f *figure) Run(_ context.Context, s Setting) (any, error) {
	subject, err := f.subject(s.Base, toDraw)
	if err != nil {
		return nil, err
	}
	return subject.Figure(s.Base, f.Request)
}

func (r *saved) tree(base int) (present.AnyTree, error) {
	subject, err := r.subject(base, toWord)
	if err != nil {
		return nil, err
	}
	tree, isTree := subject.(present.AnyTree)
	if !isTree {
		return nil, bindings.TypeError("only a tree has nodes and a table of clusters")
	}
	return tree, nil
}

type clusters struct{ saved }

func (c *clusters) Run(_ context.Context, s Setting) (any, error) {
	tree, err := c.tree(s.Base)
	if err != nil {
		return nil, err
	}
	return tree.Clusters(s.Base), nil
}

type sides struct {
	saved
	Node int `name:"node,index"`
}

func (c *sides) Run(_ context.Context, s Setting) (any, error) {
	tree, err := c.tree(s.Base)
	if err != nil {
		return nil, err
	}
	return tree.Sides(s.Base, c.Node)
}
