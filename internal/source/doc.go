// Package source turns paths into documents: it walks folders under ignore rules,
// tells text from other content, and decodes text to UTF-8.
package source
