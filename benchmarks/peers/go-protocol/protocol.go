// Package protocol is the line protocol that ../native.py describes, for the peers in Go.
package protocol

import (
	"bufio"
	"fmt"
	"log"
	"os"
	"path"
	"runtime"
	"runtime/debug"
	"strconv"
	"strings"
	"time"
)

func Check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func Must[T any](value T, err error) T {
	Check(err)
	return value
}

// PrintVersion prints the version of a module that was built in, by the last part of its path.
func PrintVersion(name string) {
	info, _ := debug.ReadBuildInfo()
	for _, module := range info.Deps {
		if path.Base(module.Path) == name {
			fmt.Println(strings.TrimPrefix(module.Version, "v"))
		}
	}
}

// Save writes a result, and gives the reply that says so.
func Save(path string, data []byte) string {
	Check(os.WriteFile(path, data, 0o600))
	return "saved"
}

// Serve answers requests. Only call is timed: reset restores an input that it works on in place.
// save gives the reply to the request of that name.
func Serve(reset, call func(), save func(path string) string) {
	debug.FreeOSMemory() // Now, so that no collection runs during another side's turn.
	fmt.Println("ready")

	for requests := bufio.NewScanner(os.Stdin); requests.Scan(); {
		switch command, argument, _ := strings.Cut(requests.Text(), " "); command {
		case "time":
			var elapsed time.Duration
			for range Must(strconv.Atoi(argument)) {
				reset()
				start := time.Now()
				call()
				elapsed += time.Since(start)
			}
			runtime.GC() // Or one that the call began would run on into another side's turn.
			fmt.Println(elapsed.Seconds())
		case "save":
			fmt.Println(save(argument))
		default:
			log.Fatalf("unknown request %q", command)
		}
	}
}
