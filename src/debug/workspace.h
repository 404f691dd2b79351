// A debugger together with the files that its program came from: edit, reassemble and go.
#pragma once

#include <deque>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "phi2/debug/debugger.h"
#include "phi2/debug/editor/document.h"
#include "phi2/debug/editor/recovery.h"
#include "phi2/session/launch.h"

namespace phi2 {

class Workspace {
public:
    // Throws Error.
    explicit Workspace(Launch launch);
    // There is nothing to reassemble, so its documents are read-only.
    explicit Workspace(SavedState state);
    // The program that the copy was part of, with its edits, whether or not that assembles.
    explicit Workspace(const RecoveryCopy& copy);
    // A saved state, or a program. Source that does not assemble opens too, with its errors. Throws Error.
    // A program goes into `machine` if it fits there, and is not a bundled ROM with a map of its own.
    static Workspace open(const std::string& path, const LoadOptions& load,
                          const std::optional<std::string>& machine = {});
    // A launch from files, which opens even if their source is faulty, empty or not there yet. Throws Error.
    static Workspace open_for_editing(Launch launch);
    // A few lines to start from, which have no file.
    static Workspace untitled(const LoadOptions& load);

    // rebuild() may replace it. generation() counts the programs that have been loaded, and runs() the debuggers.
    Debugger& debugger() { return *debugger_; }
    uint64_t generation() const { return generation_; }
    uint64_t runs() const { return runs_; }
    const Launch& launch() const { return launch_; }

    // None is ever removed or moved.
    std::deque<Document>& documents() { return documents_; }
    Document* find_document(const std::string& path);  // by any name that the assembler has for it
    // Its index. A file that the source includes is added if need be. Nothing, if it cannot be read.
    std::optional<size_t> open_document(const std::string& path);
    // What the assembler is given: those of the programs that are source, and the documents' text in place of files.
    std::vector<SourceFile> sources();
    decltype(AssemblerOptions::overlay) overlay();
    Document* first_unsaved();  // or null
    bool has_unsaved_edits() { return first_unsaved() != nullptr; }
    // As Document::save_as(). If it is one of the programs, the new file takes its place, and they are rebuilt.
    bool save_as(Document& document, const std::string& path);
    // Throws Error if `path` is one of the program's files, other than `document`'s own.
    void check_output(const std::string& path, const Document* document = nullptr) const;
    Document* document_of(const RecoveryCopy& copy);  // or null
    // Puts the copy's edits into its document, and rebuilds. Returns that, or null if there is none.
    Document* recover(const RecoveryCopy& copy);

    // Loads the programs again from the documents' text, and restarts with the same breakpoints and starting
    // values, unless the run would be the same. If that fails, the last good program stays, and errors() says why.
    void rebuild() { rebuild(Restart::if_changed); }
    uint64_t revision() const;  // grows with each edit of any document
    bool needs_rebuild() const { return built_revision_ != revision(); }
    const std::vector<Diagnostic>& errors() const { return errors_; }
    // Takes up what other editors have saved, and rebuilds. Returns whether any file had changed.
    bool check_files();

    // Restarts with this value in a cell or a register, now and after every restart and rebuild.
    void start_with(const std::string& name, uint64_t bits);
    // Rebuilds for another machine or another call. If that throws Error, nothing has changed.
    void set_up_again(MachineSetup setup);
    // Forgets the starting values, and rebuild()s from this launch.
    void relaunch(Launch launch);

    // Adds the launch's. While there are errors they are dormant, and otherwise a faulty one throws Error.
    void add_launch_breakpoints(const Launch& launch);
    // Breakpoints whose line or symbol has gone. They come back when it does.
    std::vector<Breakpoint>& dormant_breakpoints() { return dormant_; }

private:
    enum class Restart : uint8_t { always, if_changed };

    Workspace() = default;
    void rebuild(Restart restart);
    void build(Restart restart = Restart::always);
    bool is_same_run(const Debugger& fresh) const;
    void add_documents_of(const std::string& program);
    void add_document(const SourceFile& file);

    Launch launch_;
    std::unique_ptr<Debugger> debugger_;
    std::deque<Document> documents_;
    std::map<std::string, FileStamp> object_files_;
    std::vector<Diagnostic> errors_;
    std::map<std::string, uint64_t> starting_values_;
    std::vector<Breakpoint> dormant_;
    uint64_t generation_ = 0, runs_ = 0, built_revision_ = 0;
};

// If the file is raw bytes, the address that its size and reset vector suggest. Throws Error if it cannot be read.
std::optional<uint16_t> suggest_load_address(const std::string& path, LoadOptions options);

}  // namespace phi2
