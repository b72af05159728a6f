package mcp

import (
	"slices"
	"strings"

	sdk "github.com/modelcontextprotocol/go-sdk/mcp"

	"github.com/concord-search/concord/internal/cli/options"
	"github.com/concord-search/concord/internal/serve/web"
)

// A tool is a route of the API, as a model sees it.
type tool struct {
	name, title, description string

	path  string // This is the route's path.
	route options.Route
	only  string // Unless it is "", this names all of the route's parameters that the tool takes.
	limit int    // This is the default of the parameter "limit", which is lower than the API's.
	list  string // This field of the answer is a list that may be cut.
}

// alwaysHidden names the parameters that change how an answer is found or written, and not what it says.
const alwaysHidden = "csv workers scan matcher no-count no-suggest stop-language"

var tools = []tool{
	{
		name: "search", title: "Find every occurrence", path: "/api/search", route: options.SearchRoute, limit: 10, list: "matches",
		description: `Finds every occurrence of q, in the order of the documents, and gives their exact count.
q is literal text, matched exactly and inside words too. For prose, set loose: it ignores case, accents, kinds of quotes and line breaks.
Set word for whole words, letters to ignore punctuation as well, regexp for an RE2 expression, and edits to allow typos.
Each match has its path, line and byte offsets (start, end), the rest of its line (before, after), and any title, author, page and section.
Set kwic for context that goes on across lines, or give path and offsets to read. If there are more matches, next has the arguments to change for them.
If nothing is found, suggestions has spellings that do occur, and hints says why. If you are unsure of the wording, use rank.`,
	},
	{
		name: "rank", title: "Find the best passages", path: "/api/rank", route: options.RankRoute, limit: 5, list: "passages",
		description: `Finds the passages that fit some words best, best first. Use it for a topic, or a quotation that may be misremembered.
No word is required, words match in all their forms, and misspellings are corrected (see corrections). A few distinctive words do better than a question.
"two words" and +word must be in the passage, -word must not, and word* is any word that starts so.
Set meaning to describe a passage in other words than its own; that works only if documents reports an embedding_model. Set by-file to rank whole documents.
Each passage has its verbatim text, path, line and byte offsets (start, end), and any title, author, page and section. Give path and offsets to read for more.
The best passages are returned even if none is good, so judge them by their text.`,
	},
	{
		name: "count", title: "Count several patterns", path: "/api/batch", route: options.BatchRoute, list: "counts",
		description: `Counts the occurrences of each of several patterns exactly, in one call and with no text. Use it to compare terms, or to see which spellings occur.
The options are those of search: a pattern is matched exactly and inside words too, unless you set loose and word.
Set by-file for a count in each document that has one.`,
	},
	{
		name: "suggest", title: "Correct a spelling", path: "/api/suggest", route: options.SuggestRoute, list: "suggestions",
		description: `Gives the words or phrases of the documents that may have been meant by q, likeliest first, spelled as the documents spell them.
Each has its exact count, as search gives it with loose and word. Use it when you are unsure how a name is spelled. If q itself occurs, it comes first.`,
	},
	{
		name: "read", title: "Read part of a document", path: "/api/text", route: options.TextRoute, only: "path start end partial",
		description: `Returns the verbatim text of a document from start up to end. Those are byte offsets, as search and rank give them.
For the context of a result, lower its start and raise its end by 1000 or so. Without end you get 4000 bytes, and next has the arguments to change to read on.
The answer has the document's size, and any title and author, and the page and section in which the text starts. Only indexed documents can be read.`,
	},
	{
		name: "documents", title: "List the documents", path: "/api/documents", route: options.DocumentsRoute, limit: 50, list: "documents",
		description: `Lists the documents in the order of their paths, each with its size in bytes and any title and author, and gives their count.
Use it to see what the collection holds. The other tools can be kept to some documents by path, in, glob, author or title.
If there are more documents, next has the arguments to change for them.`,
	},
}

// patternsArgument is the one argument that is no parameter. It goes in the body of the request.
const patternsArgument = "patterns"

func (t *tool) takesPatterns() bool { return t.route == options.BatchRoute }

// parameters returns the route's parameters that the tool takes.
func (t *tool) parameters() []*options.Option {
	names := func(list string, o *options.Option) bool { return slices.Contains(strings.Fields(list), o.Name) }
	return slices.DeleteFunc(slices.Collect(options.Params(t.route)), func(o *options.Option) bool {
		return names(alwaysHidden, o) || t.only != "" && !names(t.only, o)
	})
}

// describe returns the tool as it is listed. Its schema comes from the table of options.
func (t *tool) describe() *sdk.Tool {
	type property struct {
		web.Schema
		Description string `json:"description"`
	}
	properties, required := map[string]property{}, []string{}
	for _, o := range t.parameters() {
		p := property{web.SchemaOf(o), o.Param.Doc}
		if o.Name == "limit" && t.limit > 0 {
			p.Default, p.Description = t.limit, "The most to give."
		}
		properties[o.Name] = p
		if o.Param.Required {
			required = append(required, o.Name)
		}
	}
	if t.takesPatterns() {
		properties[patternsArgument] = property{web.Schema{Type: "array", Items: &web.Schema{Type: "string"}}, "The texts to count."}
		required = append(required, patternsArgument)
	}
	return &sdk.Tool{
		Name: t.name, Title: t.title, Description: t.description,
		InputSchema: map[string]any{"type": "object", "properties": properties, "required": required, "additionalProperties": false},
		Annotations: &sdk.ToolAnnotations{ReadOnlyHint: true, IdempotentHint: true, OpenWorldHint: new(false)},
	}
}
