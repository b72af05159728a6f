package web

import (
	"encoding/json"

	"github.com/concord-search/concord/index"
)

type documentRecord struct {
	Path     string `json:"path"`
	Size     int64  `json:"size"`
	Format   string `json:"format,omitempty"`
	Encoding string `json:"encoding,omitempty"`
	Title    string `json:"title,omitempty"`
	Author   string `json:"author,omitempty"`
}

func (c *call) describe(d *index.Document) documentRecord {
	return documentRecord{c.show(d), d.Size, d.Format, d.Encoding, d.Title, d.Author}
}

func (c *call) encode(answer any) error { return json.NewEncoder(&c.body).Encode(answer) }

func documents(c *call) error {
	limit, offset := c.Limit, c.Offset
	records := []documentRecord{}
	for d, err := range c.index.Documents() {
		if err != nil {
			return err
		} else if int64(len(records)) == limit {
			break
		}
		offset--
		if offset < 0 {
			records = append(records, c.describe(d))
		}
	}
	info := c.index.Info()
	answer := map[string]any{"documents": records, "count": info.Documents}
	if info.Embedding.Model != "" {
		answer["embedding_model"] = info.Embedding.Model
	}
	return c.encode(answer)
}
