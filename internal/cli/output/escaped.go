package output

// Escaped says that some files are records whose escapes hide their text.
func Escaped(files int) string {
	return "escaped text in " + Plural(files, "JSON file") + `, where \n and \u00e9 are not decoded; --records FIELD reads a field of each record`
}
