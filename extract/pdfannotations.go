package extract

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/klippa-app/go-pdfium/enums"
	"github.com/klippa-app/go-pdfium/references"
	"github.com/klippa-app/go-pdfium/requests"
	"github.com/klippa-app/go-pdfium/structs"
)

// annotations holds the comments, form values and files that lie on top of a page of a PDF.
type annotations struct {
	fieldValues string // These are the values filled in on a form, each after a line end.
	comments    []string
	attachments []int // These are the numbers of the annotations that hold a file.
}

// readAnnotations reads the annotations of one page. It goes on after one that fails, and returns the first error.
func (d *pdfDocument) readAnnotations(page int, into *annotations) (first error) {
	count, err := d.FPDFPage_GetAnnotCount(&requests.FPDFPage_GetAnnotCount{Page: d.page(page)})
	if err != nil {
		return err
	}
	for i := range count.Count {
		found, err := d.FPDFPage_GetAnnot(&requests.FPDFPage_GetAnnot{Page: d.page(page), Index: i})
		if err != nil {
			continue // The entry is null, as editors leave it when they delete an annotation.
		}
		err = d.readAnnotation(found.Annotation, i, into)
		_, closeErr := d.FPDFPage_CloseAnnot(&requests.FPDFPage_CloseAnnot{Annotation: found.Annotation})
		if err := cmp.Or(err, closeErr); err != nil && first == nil {
			first = fmt.Errorf("a comment or a form field cannot be read: %w", err)
		}
	}
	return first
}

func (d *pdfDocument) readAnnotation(a references.FPDF_ANNOTATION, number int, into *annotations) error {
	kind, err := d.FPDFAnnot_GetSubtype(&requests.FPDFAnnot_GetSubtype{Annotation: a})
	if err != nil {
		return err
	}
	switch kind.Subtype {
	case enums.FPDF_ANNOT_SUBTYPE_LINK, enums.FPDF_ANNOT_SUBTYPE_POPUP: // A pop-up repeats the comment that it shows.
		return nil
	case enums.FPDF_ANNOT_SUBTYPE_WIDGET:
		value, err := d.fieldValue(a)
		if !isBlank(value) {
			into.fieldValues += "\n" + value
		}
		return err
	case enums.FPDF_ANNOT_SUBTYPE_FILEATTACHMENT:
		into.attachments = append(into.attachments, number)
	}
	comment, _, err := d.stringOf(a, "Contents")
	if !isBlank(comment) {
		into.comments = append(into.comments, comment)
	}
	return err
}

// stringOf returns the text under a key of an annotation, and the type of what is there.
func (d *pdfDocument) stringOf(a references.FPDF_ANNOTATION, key string) (string, enums.FPDF_OBJECT_TYPE, error) {
	kind, err := d.FPDFAnnot_GetValueType(&requests.FPDFAnnot_GetValueType{Annotation: a, Key: key})
	if err != nil {
		return "", enums.FPDF_OBJECT_TYPE_UNKNOWN, err
	} else if kind.ValueType == enums.FPDF_OBJECT_TYPE_UNKNOWN || kind.ValueType == enums.FPDF_OBJECT_TYPE_NAME {
		return "", kind.ValueType, nil
	}
	value, err := d.FPDFAnnot_GetStringValue(&requests.FPDFAnnot_GetStringValue{Annotation: a, Key: key})
	if err != nil {
		return "", kind.ValueType, err
	}
	return withLineFeeds(value.Value), kind.ValueType, nil
}

func withLineFeeds(text string) string {
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
}

// fieldValue returns the text in a form field. The value of a check box is a PDF name, which is not text.
func (d *pdfDocument) fieldValue(widget references.FPDF_ANNOTATION) (string, error) {
	if value, kind, err := d.stringOf(widget, "V"); err != nil || kind == enums.FPDF_OBJECT_TYPE_STRING || kind == enums.FPDF_OBJECT_TYPE_NAME {
		return value, err
	}
	// A widget may inherit its value from a field above it, which only PDFium's model of the form can reach.
	if err := d.loadForm(); err != nil {
		return "", err
	}
	kind, err := d.FPDFAnnot_GetFormFieldType(&requests.FPDFAnnot_GetFormFieldType{FormHandle: d.form, Annotation: widget})
	textKinds := []enums.FPDF_FORMFIELD_TYPE{enums.FPDF_FORMFIELD_TYPE_TEXTFIELD, enums.FPDF_FORMFIELD_TYPE_COMBOBOX, enums.FPDF_FORMFIELD_TYPE_LISTBOX}
	if err != nil || !slices.Contains(textKinds, kind.FormFieldType) {
		return "", nil //nolint:nilerr // the error says that the widget belongs to no field
	}
	value, err := d.FPDFAnnot_GetFormFieldValue(&requests.FPDFAnnot_GetFormFieldValue{FormHandle: d.form, Annotation: widget})
	if err != nil {
		return "", err
	}
	return withLineFeeds(value.FormFieldValue), nil
}

func (d *pdfDocument) loadForm() error {
	if d.form != "" {
		return nil
	}
	// The library insists on these callbacks of a viewer, though nothing is shown.
	loaded, err := d.FPDFDOC_InitFormFillEnvironment(&requests.FPDFDOC_InitFormFillEnvironment{Document: d.handle, FormFillInfo: structs.FPDF_FORMFILLINFO{
		FFI_Invalidate:         func(references.FPDF_PAGE, float64, float64, float64, float64) {},
		FFI_SetCursor:          func(enums.FXCT) {},
		FFI_SetTimer:           func(int, func(int)) int { return 0 },
		FFI_KillTimer:          func(int) {},
		FFI_GetLocalTime:       func() structs.FPDF_SYSTEMTIME { return structs.FPDF_SYSTEMTIME{} },
		FFI_GetPage:            func(references.FPDF_DOCUMENT, int) *references.FPDF_PAGE { return nil },
		FFI_GetRotation:        func(references.FPDF_PAGE) enums.FPDF_PAGE_ROTATION { return enums.FPDF_PAGE_ROTATION_NONE },
		FFI_ExecuteNamedAction: func(string) {},
	}})
	if err == nil {
		d.form = loaded.FormHandle
	}
	return err
}

// readPDFAttachments reads as members the files that a PDF holds: its own, and those that are pinned to its pages.
func (j *job) readPDFAttachments(d *pdfDocument, pages []pdfPage, depth int) error {
	if !j.wantsMembers() {
		return nil
	}
	count, err := d.FPDFDoc_GetAttachmentCount(&requests.FPDFDoc_GetAttachmentCount{Document: d.handle})
	if err != nil {
		return j.survive("its attachments", err)
	}
	for i := range count.AttachmentCount {
		found, err := d.FPDFDoc_GetAttachment(&requests.FPDFDoc_GetAttachment{Document: d.handle, Index: i})
		if err == nil {
			err = j.readPDFAttachment(d, found.Attachment, depth)
		}
		if err := j.survive("an attachment", err); err != nil {
			return err
		}
	}
	for n, page := range pages {
		for _, i := range page.attachments {
			if err := j.survive(fmt.Sprint("an attachment on page ", n+1), j.readPinnedFile(d, n, i, depth)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (j *job) readPinnedFile(d *pdfDocument, page, number, depth int) error {
	pin, err := d.FPDFPage_GetAnnot(&requests.FPDFPage_GetAnnot{Page: d.page(page), Index: number})
	if err != nil {
		return err
	}
	found, err := d.FPDFAnnot_GetFileAttachment(&requests.FPDFAnnot_GetFileAttachment{Document: d.handle, Annotation: pin.Annotation})
	if err == nil {
		err = j.readPDFAttachment(d, found.Attachment, depth)
	}
	_, closeErr := d.FPDFPage_CloseAnnot(&requests.FPDFPage_CloseAnnot{Annotation: pin.Annotation})
	return cmp.Or(err, closeErr)
}

func (j *job) readPDFAttachment(d *pdfDocument, attachment references.FPDF_ATTACHMENT, depth int) error {
	name := "attachment"
	if stated, err := d.FPDFAttachment_GetName(&requests.FPDFAttachment_GetName{Attachment: attachment}); err == nil {
		name = cmp.Or(stated.Name, name)
	}
	return j.member(name, func(m *job) error {
		file, err := d.FPDFAttachment_GetFile(&requests.FPDFAttachment_GetFile{Attachment: attachment})
		if err != nil {
			return broken("PDF", err)
		} else if file.Contents == nil {
			return errors.New("the PDF names it, but does not hold it")
		}
		if !j.spend(int64(len(file.Contents))) {
			return errExpands
		}
		return m.readSafely(j.heldContent(name, file.Contents, depth+1))
	})
}
