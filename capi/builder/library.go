package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
)

// unoptimised is the JSON encoder that Arrow imports. gowci never runs it, and it is by far
// the slowest part of the build to optimise.
const unoptimised = "github.com/goccy/go-json/internal/encoder/vm..."

func (t toolchain) buildLibrary(output string) error {
	scratch, err := os.MkdirTemp("", "gowci")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	linkerFlags, err := t.linkerFlags(filepath.Base(output), scratch)
	if err != nil {
		return err
	}
	_, err = t.run("build", "-buildmode=c-shared", "-buildvcs=false", "-trimpath", "-tags", os.Getenv("GOWCI_TAGS"),
		"-gcflags", unoptimised+"=-N -l", "-ldflags", "-s -w "+linkerFlags, "-o", output, "./capi")
	// cgo's header describes the Go functions behind gowci.h, which nobody should call.
	_ = os.Remove(strings.TrimSuffix(output, filepath.Ext(output)) + ".h")
	return err
}

// linkerFlags name the library and limit its exports to gowci.h's functions: Arrow's package
// has C symbols that would clash with the host's.
func (t toolchain) linkerFlags(name, scratch string) (string, error) {
	header, err := os.ReadFile("include/gowci.h")
	if err != nil {
		return "", err
	}
	functions := declaredFunctions(string(header))
	list := filepath.Join(scratch, "exports.def")
	var text, flags string
	switch t.system {
	case "windows":
		text = fmt.Sprintf("LIBRARY %q\nEXPORTS\n%s\n", name, strings.Join(functions, "\n"))
		flags = nested("-extldflags", list)
	case "darwin":
		linker, err := t.linkerWithGuardFirst(scratch)
		if err != nil {
			return "", err
		}
		text, list = "_"+strings.Join(functions, "\n_")+"\n", filepath.Join(scratch, "exports.txt")
		words := []string{"-Wl,-install_name,@rpath/" + name}
		if filepath.Base(linker[0]) != "zig" { // whose linker takes no list: compile with -fvisibility=hidden
			words = append(words, "-Wl,-exported_symbols_list,"+list)
		}
		flags = nested("-extld", linker...) + " " + nested("-extldflags", words...)
	default:
		text = "{ global: " + strings.Join(functions, "; ") + "; local: *; };\n"
		list = filepath.Join(scratch, "exports.map")
		flags = nested("-extldflags", "-Wl,--version-script="+list, "-Wl,-soname,"+name)
	}
	return flags, os.WriteFile(list, []byte(text), 0o600)
}

var declaration = regexp.MustCompile(`(?m)^\w[\w *]*[ *](gowci_\w+)\(`)

func declaredFunctions(header string) (names []string) {
	for _, match := range declaration.FindAllStringSubmatch(header, -1) {
		names = append(names, match[1])
	}
	return names
}

// linkerWithGuardFirst makes host_first.c's constructor run before Go's. Mach-O has no
// priorities, only the order of the objects, and nothing but the linker's own command line
// comes before Go's object.
func (t toolchain) linkerWithGuardFirst(scratch string) ([]string, error) {
	compiler, err := t.run("env", "CC")
	if err != nil {
		return nil, err
	}
	words := splitCommand(compiler)
	object := filepath.Join(scratch, "host_first.o")
	processor := strings.Replace(t.processor, "amd64", "x86_64", 1)
	compile := exec.Command(words[0], words[1:]...)
	compile.Args = append(compile.Args, "-arch", processor, "-O2", "-Iinclude", "-c", "capi/host_first.c", "-o", object)
	compile.Stdout, compile.Stderr = os.Stderr, os.Stderr
	return append(words, object), compile.Run()
}

var word = regexp.MustCompile(`"[^"]*"|'[^']*'|\S+`)

// splitCommand splits as the go command does: at spaces, but for those within quotes.
func splitCommand(command string) []string {
	words := word.FindAllString(command, -1)
	for i, w := range words {
		if len(w) > 1 && (w[0] == '"' || w[0] == '\'') {
			words[i] = w[1 : len(w)-1]
		}
	}
	return words
}

// nested quotes a flag whose value the linker splits again, so that paths may have spaces.
func nested(flag string, words ...string) string {
	return flag + ` "'` + strings.Join(words, `' '`) + `'"`
}
