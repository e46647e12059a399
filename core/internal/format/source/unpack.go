package source

import (
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"encoding/binary"
	"io"

	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
)

// mostDictionary is twice what xz -9 asks for. A header may ask for gigabytes.
const mostDictionary = 128 << 20

type compression struct {
	name, magic string
	open        func(data []byte) (io.Reader, error)
	// stated is the size that the file says it unpacks to, or 0. It lets most that are too large be refused at once.
	stated func(data []byte) uint64
}

func compressions() []compression {
	return []compression{
		{"gzip", "\x1f\x8b", func(data []byte) (io.Reader, error) { return gzip.NewReader(bytes.NewReader(data)) }, nil},
		{"bzip2", "BZh", func(data []byte) (io.Reader, error) { return bzip2.NewReader(bytes.NewReader(data)), nil }, nil},
		{"xz", "\xfd7zXZ\x00", openXZ, sizeInIndex},
		{"lzma", "\x5d\x00\x00", func(data []byte) (io.Reader, error) {
			return lzma.ReaderConfig{DictCap: mostDictionary}.NewReader(bytes.NewReader(data))
		}, nil},
	}
}

func unpack(data []byte) ([]byte, error) {
	for _, c := range compressions() {
		if !bytes.HasPrefix(data, []byte(c.magic)) {
			continue
		}
		tooLarge := fault.Errorf("unpacked, the input exceeds the limit of 256 MB")
		if c.stated != nil && c.stated(data) > MaxBytes {
			return nil, tooLarge
		}
		text, err := c.read(data)
		if err != nil {
			return nil, fault.Errorf("the %s file is damaged or cut short: %v", c.name, err)
		} else if text == nil {
			return nil, tooLarge
		}
		return text, nil
	}
	return data, nil
}

// read returns nil if there is too much. It measures a large file before it takes memory for it.
func (c compression) read(data []byte) ([]byte, error) {
	const small = 16 << 20
	reader, err := c.open(data)
	if err != nil {
		return nil, err
	}
	text, err := io.ReadAll(io.LimitReader(reader, small))
	if err != nil || len(text) < small {
		return text, err
	}
	rest, err := io.Copy(io.Discard, io.LimitReader(reader, MaxBytes))
	if err != nil || small+rest > MaxBytes {
		return nil, err
	}
	text = make([]byte, small+rest)
	if reader, err = c.open(data); err == nil {
		_, err = io.ReadFull(reader, text)
	}
	return text, err
}

// openXZ looks at the dictionary of the first block, as the library allocates whatever is asked.
func openXZ(data []byte) (io.Reader, error) {
	const streamHeader, longestBlockHeader, codeOf128MB = 12, 32, 30
	header := data[min(len(data), streamHeader):min(len(data), streamHeader+longestBlockHeader)]
	if _, filter, found := bytes.Cut(header, []byte("\x21\x01")); found && len(filter) > 0 && filter[0] > codeOf128MB && filter[0] <= 40 {
		return nil, fault.Errorf("its dictionary exceeds the limit of 128 MB")
	}
	return xz.NewReader(bytes.NewReader(data))
}

// sizeInIndex adds up the sizes of the blocks, which the index before an xz file's footer lists.
func sizeInIndex(data []byte) (total uint64) {
	const footer = 12
	if len(data) < 2*footer || !bytes.HasSuffix(data, []byte("YZ")) {
		return 0
	}
	start := len(data) - footer - 4*(int(binary.LittleEndian.Uint32(data[len(data)-8:]))+1)
	index := bytes.NewReader(data[max(start+1, 0):])
	blocks, err := binary.ReadUvarint(index)
	for ; blocks > 0 && err == nil && start >= 0; blocks-- {
		var size uint64
		_, _ = binary.ReadUvarint(index) // the packed size; the next read fails too if this one does
		size, err = binary.ReadUvarint(index)
		total += min(size, MaxBytes+1)
	}
	return total
}
