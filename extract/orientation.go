package extract

import (
	"bytes"
	"image"
	"image/draw"
	_ "image/jpeg" // These two register their formats with image.Decode.
	"image/png"

	_ "golang.org/x/image/webp" // It registers its format with image.Decode.
)

// A camera stores a photograph as the sensor saw it, and says in the EXIF data how to turn it upright.
// tesseract heeds that only in a TIFF.

// exifOrientation returns the orientation of a JPEG, PNG or WebP file, from 1 to 8; or 0 if it states none.
func exifOrientation(picture []byte) int {
	// Each format puts a label, and WebP a size too, just before the EXIF data.
	for _, label := range []struct {
		text string
		size int
	}{{"Exif\x00\x00", 6}, {"eXIf", 4}, {"EXIF", 8}} {
		for rest, ok := picture, true; ok; {
			_, rest, ok = bytes.Cut(rest, []byte(label.text))
			if exif, isValid := parseTIFF(rest[min(label.size-len(label.text), len(rest)):]); isValid {
				return exif.orientation()
			}
		}
	}
	return 0
}

// upright returns a picture turned as a viewer shows it. Most need no turning, and are returned as they are.
func upright(picture []byte) ([]byte, error) {
	const mostPixels = 120e6
	orientation := exifOrientation(picture)
	if _, isTIFF := parseTIFF(picture); isTIFF || orientation < 2 || orientation > 8 {
		return picture, nil
	}
	if size, _, err := image.DecodeConfig(bytes.NewReader(picture)); err != nil {
		return nil, broken("image", err)
	} else if float64(size.Width)*float64(size.Height) > mostPixels {
		return nil, limitError("it has over 120 million pixels, which is the limit for a picture that must be turned")
	}
	decoded, _, err := image.Decode(bytes.NewReader(picture))
	if err != nil {
		return nil, broken("image", err)
	}
	return encodePNG(turn(decoded, orientation))
}

// turn returns a picture in grey, turned and mirrored as an EXIF orientation says.
func turn(picture image.Image, orientation int) *image.Gray {
	size := picture.Bounds().Size()
	stored := image.NewGray(image.Rectangle{Max: size})
	if ycbcr, ok := picture.(*image.YCbCr); ok { // Its first plane is the grey picture already.
		stored.Pix, stored.Stride = ycbcr.Y, ycbcr.YStride
	} else {
		draw.Draw(stored, stored.Rect, image.White, image.Point{}, draw.Src)
		draw.Draw(stored, stored.Rect, picture, picture.Bounds().Min, draw.Over)
	}
	swapsAxes := orientation >= 5
	flipsX := orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8
	flipsY := orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7
	shown := image.NewGray(stored.Rect)
	if swapsAxes {
		shown = image.NewGray(image.Rect(0, 0, size.Y, size.X))
	}
	for y := range size.Y {
		for x := range size.X {
			toX, toY := x, y
			if flipsX {
				toX = size.X - 1 - x
			}
			if flipsY {
				toY = size.Y - 1 - y
			}
			if swapsAxes {
				toX, toY = toY, toX
			}
			shown.Pix[shown.PixOffset(toX, toY)] = stored.Pix[stored.PixOffset(x, y)]
		}
	}
	return shown
}

func encodePNG(picture image.Image) ([]byte, error) {
	var encoded bytes.Buffer
	err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&encoded, picture)
	return encoded.Bytes(), err
}
