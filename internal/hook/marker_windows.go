package hook

import (
	"os"

	"golang.org/x/sys/windows"
)

// holdNewFile makes a file that the system deletes however retry ends.
func holdNewFile(path string) (release func(), err error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_EXCL|windows.O_FILE_FLAG_DELETE_ON_CLOSE, 0o600)
	if err != nil {
		return nil, err
	}
	return func() { file.Close() }, nil
}

func isHeld(path string) (bool, error) {
	_, err := os.Lstat(path)
	return err == nil, err
}
