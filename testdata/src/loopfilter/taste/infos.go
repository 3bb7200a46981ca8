package taste

import "io/fs"

func infosOf([]fs.DirEntry) []fs.FileInfo { return nil }
