package web

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/cli/options"
	"github.com/concord-search/concord/internal/test/testkit"
)

// A node is a value of the OpenAPI document.
type node struct {
	root, value any
}

// at follows some keys, and any references on the way.
func (n node) at(keys ...string) node {
	for _, key := range keys {
		n.value = n.fields()[key]
		if reference, ok := n.fields()["$ref"].(string); ok {
			n = node{n.root, n.root}.at(strings.Split(reference, "/")[1:]...)
		}
	}
	return n
}

func (n node) fields() map[string]any {
	fields, _ := n.value.(map[string]any)
	return fields
}

func (n node) items() (items []node) {
	list, _ := n.value.([]any)
	for _, item := range list {
		items = append(items, node{n.root, map[string]any{"": item}}.at(""))
	}
	return items
}

// misfit says where a value departs from the schema, or has a field that the schema lacks.
func (n node) misfit(value any) (where string) {
	if choices := n.at("oneOf").items(); choices != nil && slices.ContainsFunc(choices, func(c node) bool { return c.misfit(value) == "" }) {
		return ""
	}
	kind := map[string]string{"object": "map[string]interface {}", "array": "[]interface {}", "string": "string", "integer": "float64", "number": "float64", "boolean": "bool"}
	if fmt.Sprintf("%T", value) != kind[fmt.Sprint(n.at("type").value)] {
		return fmt.Sprintf(" is %T", value)
	}
	given := node{value: value}
	for _, name := range n.at("required").items() {
		if given.fields()[fmt.Sprint(name.value)] == nil {
			return fmt.Sprint(" lacks ", name.value)
		}
	}
	for name, field := range given.fields() {
		if where := n.at("properties", name).misfit(field); where != "" {
			return "." + name + where
		}
	}
	for _, item := range given.items() {
		where += n.at("items").misfit(item.value)
	}
	return where
}

// parameterNames returns every name that some route takes.
func parameterNames() map[string]bool {
	names := map[string]bool{}
	for option := range options.Params(options.AnyRoute) {
		names[option.Name] = true
	}
	return names
}

// The page sends only the options that it has controls for. This holds their names to the table without a browser.
func TestThePageUsesTheNamesOfTheTable(t *testing.T) {
	names := parameterNames()
	files, err := filepath.Glob("page/*.js")
	testkit.Must(t, err)
	var source []byte
	for _, file := range files {
		script, err := os.ReadFile(file)
		testkit.Must(t, err)
		source = append(source, script...)
	}
	// Each expression captures a list of names, or of "name: value" fields.
	for _, use := range []string{`given\(\{([^}]*)\}`, `repeated\(("[^"]*")`, `choiceNames = .*\[(.*)\]`} {
		lists := regexp.MustCompile(use).FindAllSubmatch(source, -1)
		if len(lists) == 0 {
			t.Errorf("nothing in the page matches %s", use)
		}
		for _, list := range lists {
			for _, field := range regexp.MustCompile(`(?:^|,)\s*"?([a-z][\w-]*)`).FindAllSubmatch(list[1], -1) {
				if !names[string(field[1])] {
					t.Errorf("the page sends %s, which is not a parameter", field[1])
				}
			}
		}
	}
}

func TestOpenAPIDescribesTheRoutes(t *testing.T) {
	s, names := newSite(t, map[string]string{"a.txt": "CHAPTER I\nbanana split\nbanana", "b/c.txt": "ana and more words"}), parameterNames()
	var document node
	testkit.Must(t, json.Unmarshal(s.ask("GET /openapi.json", "").Body.Bytes(), &document.root))
	document.value = document.root
	var described []string
	for path, methods := range document.at("paths").fields() {
		for method := range (node{value: methods}).fields() {
			route := strings.ToUpper(method) + " " + path
			described = append(described, route)
			if strings.HasPrefix(path, "/api/") {
				checkOperation(s, route, document.at("paths", path, method), names)
			}
		}
	}
	slices.Sort(described)
	if want := slices.Sorted(maps.Keys(s.routes())); !slices.Equal(described, want) {
		t.Errorf("it has %q, want %q", described, want)
	}
}

// checkOperation sends every known parameter to a route, which must accept exactly those that it documents.
func checkOperation(s *site, route string, operation node, names map[string]bool) {
	needs := map[string]url.Values{"hamming": {"edits": {"1"}}, "within": {"near": {"a"}}, "words": {"q": {"banana"}}}
	samples := map[string]string{"q": "banana", "path": "a.txt", "sort": "left", "matcher": "auto", "language": "en", "glob": "a*", "in": "a.txt"}
	base, described := url.Values{}, map[string]bool{}
	for _, parameter := range operation.at("parameters").items() {
		name := fmt.Sprint(parameter.at("name").value)
		if described[name] = true; parameter.at("required").value == true {
			base.Set(name, samples[name])
		} else if !names[name] {
			s.Errorf("%s: nothing reads %s", route, name)
		}
	}
	if strings.HasSuffix(route, "keywords") {
		base.Set("glob", "a*")
	}
	for name := range names {
		values := maps.Clone(base)
		values.Set(name, cmp.Or(samples[name], "1"))
		if described[name] {
			maps.Copy(values, needs[name])
		}
		w := s.ask(route+"?"+values.Encode(), "banana")
		if strings.Contains(w.Body.String(), "unknown parameter") == described[name] {
			s.Errorf("%s: %s is described: %v; %s", route, name, described[name], w.Body)
		}
		response, contentType := "default", w.Header().Get("Content-Type")
		if w.Code == 200 {
			response = "200"
		}
		var answer any = w.Body.String()
		if contentType == jsonType {
			testkit.Must(s, json.Unmarshal(w.Body.Bytes(), &answer))
		}
		if where := operation.at("responses", response, "content", strings.Split(contentType, ";")[0], "schema").misfit(answer); where != "" {
			s.Errorf("%s?%s: the answer%s", route, values.Encode(), where)
		}
	}
}
