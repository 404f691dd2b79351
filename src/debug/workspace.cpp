#include "phi2/debug/workspace.h"

#include <algorithm>
#include <filesystem>
#include <iterator>
#include <utility>

#include "phi2/base/bundle.h"
#include "phi2/base/encoding.h"
#include "phi2/base/files.h"
#include "phi2/base/text.h"
#include "phi2/debug/debugger.h"
#include "phi2/debug/relocation.h"
#include "phi2/machine/machine_file.h"

namespace phi2 {
namespace {

constexpr const char* kUntitled = "untitled.asm";
constexpr const char* kStartingText = R"(        ORG     $0100
START   LDAA    #6
        ADDA    #7
        STAA    SUM
DONE    BRA     DONE

SUM     RMB     1
)";

// Only a name that is plainly for source, so that a misspelt ROM, object file, suite or state is still an error.
bool names_new_source(const std::string& name) {
    std::error_code error;
    return std::filesystem::symlink_status(name, error).type() == std::filesystem::file_type::not_found &&
           is_folder(path_beside(name, ".")) &&
           has_extension(name, {".asm", ".s", ".a", ".a68", ".as", ".inc", ".src", ".txt"});
}

std::optional<SourceFile> bundled_source(const std::string& program) {
    const std::string path = "asm/" + program + ".asm";
    const std::optional<std::string_view> text = program.find('/') == program.npos ? bundled_file(path) : std::nullopt;
    return text ? std::optional(SourceFile{path, std::string(*text), true}) : std::nullopt;
}

// Source that has no code yet is faulty source, whatever the launch then finds missing.
SavedState start_of(Program program, const Launch& launch) {
    const bool is_empty = program.image.size() == 0 && !program.image.files.empty() && launch.setup.pokes.empty();
    const Place place{is_empty ? program.image.files.front().path : ""};
    try {
        return starting_state(std::move(program), launch);
    } catch (const Error&) {
        if (!is_empty) throw;
        const std::string message = "there is nothing to run yet";
        throw AssemblyError({{place, message, format_message(place, "error", message)}});
    }
}

// It is only text until it is read again, with a program's symbols.
Breakpoint unread_watchpoint(std::string_view text) {
    using Kind = Breakpoint::Kind;
    for (const Kind kind : {Kind::read, Kind::write, Kind::access, Kind::change})
        if (const std::string word = Breakpoint{kind}.text(); to_lower(text).starts_with(word))
            return {kind, std::string(text.substr(word.size()))};
    return {Kind::write, std::string(text)};
}

void store_named(Debugger& debugger, const std::string& name, uint64_t bits) {
    if (const NamedRegister* named = find_register(name, debugger.image())) {
        Registers registers = debugger.machine().registers();
        named->set(registers, static_cast<uint16_t>(bits));
        return debugger.set_registers(registers);
    }
    try {
        const Cell cell = resolve_cell(debugger.image(), name);
        debugger.poke(cell.address, cell.size, bits);
    } catch (const Error&) {
        return;  // the source no longer has that cell
    }
}

// Unlike is_same_file(), it also knows a file that has been deleted.
bool is_same_path(const std::string& first, const std::string& second) {
    std::error_code error;
    return !first.empty() && (is_same_file(first, second) || std::filesystem::absolute(first, error) == second);
}

std::unique_ptr<Debugger> empty_debugger(const std::string& name) {
    return std::make_unique<Debugger>(SavedState{{name}, Machine()});
}

}  // namespace

Workspace::Workspace(Launch launch) : launch_(std::move(launch)) {
    build();
}

Workspace::Workspace(SavedState state) : debugger_(std::make_unique<Debugger>(std::move(state))) {
    for (const SourceFile& file : debugger_->image().files)
        documents_.emplace_back(file.path, file.text, Document::Origin::saved_state);
}

Workspace::Workspace(const RecoveryCopy& copy) : launch_{{copy.program}}, debugger_(empty_debugger(copy.program)) {
    const bool on_disk = !copy.base_fingerprint.empty();
    documents_.emplace_back(copy.path, on_disk ? "" : std::string(bundled_file(copy.path).value_or("")),
                            on_disk ? Document::Origin::file : Document::Origin::memory);
    recover(copy);
}

Workspace Workspace::open(const std::string& path, const LoadOptions& load, const std::optional<std::string>& machine) {
    if (std::error_code error; std::filesystem::is_other(path, error))
        throw Error({path}, "a pipe or a device can be opened only from the command line");
    if (names_new_source(path)) throw Error({path}, "there is no such file");
    if (is_saved_state(path)) return Workspace(load_state(path));
    try {
        Workspace workspace = open_for_editing({{path}, load, {.machine = machine}});
        if (!machine || !workspace.debugger().program().bundled) return workspace;
    } catch (const Error&) {
        if (!machine) throw;
    }
    return open(path, load);
}

Workspace Workspace::open_for_editing(Launch launch) {
    Workspace workspace;
    workspace.launch_ = std::move(launch);
    const std::vector<std::string>& programs = workspace.launch_.programs;
    for (const std::string& name : programs)
        if (!workspace.launch_.suite && names_new_source(name) && !workspace.overlay()(name))
            workspace.documents_.emplace_back(name, "", Document::Origin::new_file);
    try {
        workspace.build();
    } catch (const AssemblyError&) {
        if (programs.empty()) throw;
        workspace.debugger_ = empty_debugger(programs.front());
        for (const std::string& name : programs) workspace.add_documents_of(name);
        workspace.rebuild();
    }
    return workspace;
}

Workspace Workspace::untitled(const LoadOptions& load) {
    Workspace workspace;
    workspace.launch_ = {{kUntitled}, load};
    workspace.documents_.emplace_back(kUntitled, kStartingText, Document::Origin::memory);
    workspace.build();
    return workspace;
}

// For when the programs do not load as a whole. Any fault but in source throws Error.
void Workspace::add_documents_of(const std::string& program) {
    LoadOptions options = launch_.load;
    options.assembler.overlay = overlay();
    try {
        const Program alone = load_program(program, options);
        for (const SourceFile& file : alone.image.files) add_document(file);
    } catch (const AssemblyError&) {
        add_document(bundled_source(program).value_or(SourceFile{split_program_name(program).path}));
    }
}

std::optional<size_t> Workspace::open_document(const std::string& path) {
    try {
        const std::optional<std::string_view> bundled = is_file(path) ? std::nullopt : bundled_file(path);
        if (!launch_.programs.empty() && (bundled || is_file(path)))
            add_document({path, std::string(bundled.value_or("")), bundled.has_value()});
    } catch (const Error&) {
        return std::nullopt;
    }
    const Document* document = find_document(path);
    for (size_t index = 0; index < documents_.size(); ++index)
        if (&documents_[index] == document) return index;
    return std::nullopt;
}

std::vector<SourceFile> Workspace::sources() {
    std::vector<SourceFile> all;
    if (launch_.programs.empty() && !documents_.empty()) all.push_back(debugger_->image().files.front());
    for (const std::string& name : launch_.programs) {
        SourceFile source = bundled_source(name).value_or(SourceFile{name});
        const Document* document = find_document(source.path);
        if (document == nullptr) continue;
        source.text = decode_text(document->buffer.bytes());
        all.push_back(std::move(source));
    }
    return all;
}

decltype(AssemblerOptions::overlay) Workspace::overlay() {
    return [this](const std::string& path) -> std::optional<std::string> {
        if (const Document* document = find_document(path)) return document->buffer.bytes();
        return launch_.load.assembler.overlay ? launch_.load.assembler.overlay(path) : std::nullopt;
    };
}

bool Workspace::save_as(Document& document, const std::string& path) {
    const bool written = document.save_as(path);
    const std::string from = document.path(), to = document.disk_path();
    // A suite names its own programs.
    if (from == to || launch_.make_program || std::ranges::count(launch_.programs, from) == 0) return written;
    document.rename(to);
    std::ranges::replace(launch_.programs, from, to);
    // The rebuild may fail, and leave the loaded program.
    Program loaded = debugger_->program();
    if (loaded.name == from) loaded.name = to;
    std::ranges::replace(loaded.inputs, from, to);
    for (SourceFile& file : loaded.image.files)
        if (file.path == from) file.path = to;
    std::ranges::copy(debugger_->rename(std::move(loaded)), std::back_inserter(dormant_));
    ++generation_;
    rebuild();
    return written;
}

Document* Workspace::find_document(const std::string& path) {
    const auto found = std::find_if(documents_.begin(), documents_.end(), [&](const Document& each) {
        return each.path() == path || (each.path() == each.disk_path() && is_same_file(each.path(), path));
    });
    return found == documents_.end() ? nullptr : &*found;
}

// The assembler's text is normalised, so a document goes back to the bytes.
void Workspace::add_document(const SourceFile& file) {
    if (find_document(file.path) != nullptr) return;
    const auto& overlay = launch_.load.assembler.overlay;
    const std::optional<std::string> given = overlay ? overlay(file.path) : std::nullopt;
    if (given || file.bundled || FileStamp::of(file.path) == FileStamp{})
        documents_.emplace_back(file.path, given.value_or(file.text), Document::Origin::memory);
    else
        documents_.emplace_back(file.path, read_file(file.path), Document::Origin::file);
}

Document* Workspace::first_unsaved() {
    const auto found = std::ranges::find_if(documents_, &Document::is_unsaved);
    return found == documents_.end() ? nullptr : &*found;
}

uint64_t Workspace::revision() const {
    uint64_t sum = 0;
    for (const Document& document : documents_) sum += document.buffer.revision();
    return sum;
}

void Workspace::check_output(const std::string& path, const Document* document) const {
    if (document != nullptr && is_same_file(path, document->disk_path())) return;
    std::vector<std::string> inputs =
        launch_.programs.empty() ? std::vector<std::string>() : debugger_->program().inputs;
    for (const Document& each : documents_) inputs.push_back(each.disk_path());
    if (document != nullptr) std::erase(inputs, document->path());  // since saved under another name
    if (std::any_of(inputs.begin(), inputs.end(), [&](const std::string& each) { return is_same_file(each, path); }))
        throw Error({path}, "the program was loaded from this file, so it was not replaced");
}

Document* Workspace::document_of(const RecoveryCopy& copy) {
    const auto found = std::ranges::find_if(documents_, [&](const Document& document) {
        const bool never_saved = copy.base_fingerprint.empty() && document.disk_path().empty();
        return never_saved ? document.path() == copy.path : is_same_path(document.disk_path(), copy.path);
    });
    return found == documents_.end() || launch_.programs.empty() ? nullptr : &*found;
}

Document* Workspace::recover(const RecoveryCopy& copy) {
    Document* const document = document_of(copy);
    if (document == nullptr) return nullptr;
    document->restore(copy.bytes, copy.base_fingerprint);
    rebuild();
    return document;
}

bool Workspace::is_same_run(const Debugger& fresh) const {
    const auto stays = [&](const auto& value) {
        const Symbol *was = debugger_->image().find_symbol(value.first), *is = fresh.image().find_symbol(value.first);
        return was == nullptr || is == nullptr ? was == is : was->value == is->value && was->size == is->size;
    };
    return fresh.timeline().begins_as(debugger_->timeline()) && fresh.calling() == debugger_->calling() &&
           fresh.image().segments() == debugger_->image().segments() &&
           format_machine(fresh.machine().spec()) == format_machine(debugger_->machine().spec()) &&
           std::all_of(starting_values_.begin(), starting_values_.end(), stays);
}

void Workspace::build(Restart restart) {
    LoadOptions options = launch_.load;
    options.assembler.overlay = overlay();
    auto fresh = std::make_unique<Debugger>(start_of(launch_.program_with_notes(options), launch_));

    if (restart == Restart::if_changed && is_same_run(*fresh)) {
        const std::vector<Breakpoint> senseless = debugger_->rename(fresh->program());
        dormant_ = wake_breakpoints(dormant_, *debugger_);
        dormant_.insert(dormant_.end(), senseless.begin(), senseless.end());
    } else {
        for (const auto& [name, bits] : starting_values_) store_named(*fresh, name, bits);
        if (debugger_) dormant_ = carry_breakpoints(*debugger_, dormant_, *fresh);
        debugger_ = std::move(fresh);
        ++runs_;
    }
    ++generation_;

    for (const SourceFile& file : debugger_->image().files) add_document(file);
    for (const std::string& name : launch_.programs)
        if (const std::string path = split_program_name(name).path; find_document(path) == nullptr)
            object_files_[path] = FileStamp::of(path);
}

void Workspace::rebuild(Restart restart) {
    if (launch_.programs.empty()) return;
    errors_.clear();
    built_revision_ = revision();
    try {
        build(restart);
    } catch (const AssemblyError& failure) {
        errors_ = failure.errors();
    } catch (const Error& failure) {
        return errors_.push_back({failure.place(), failure.message(), failure.what()});
    }
    // An error may stand in a file that has only now been included.
    for (const Diagnostic& error : errors_) {
        try {
            if (FileStamp::of(error.place.file) != FileStamp{} && !object_files_.contains(error.place.file))
                add_document({error.place.file});
        } catch (const Error&) {
            continue;  // the error itself says why it cannot be read
        }
    }
}

bool Workspace::check_files() {
    const uint64_t before = revision();
    bool changed = false;
    for (Document& document : documents_) changed |= document.check_disk();
    bool stale = revision() != before;
    for (auto& [path, stamp] : object_files_)
        if (const FileStamp now = FileStamp::of(path); std::exchange(stamp, now) != now) stale = true;
    if (stale) rebuild();
    return stale || changed;
}

void Workspace::add_launch_breakpoints(const Launch& launch) {
    for (const std::string& text : launch.breakpoints)
        errors_.empty() ? debugger_->add_breakpoint(text) : dormant_.push_back({.place = text});
    for (const std::string& text : launch.watchpoints)
        errors_.empty() ? debugger_->add_watchpoint(text) : dormant_.push_back(unread_watchpoint(trim(text)));
}

void Workspace::start_with(const std::string& name, uint64_t bits) {
    starting_values_[name] = bits;
    debugger_->restart();
    store_named(*debugger_, name, bits);
}

void Workspace::set_up_again(MachineSetup setup) {
    if (launch_.programs.empty()) throw Error("only a program that was loaded from its files can start another way");
    Launch before = launch_;
    launch_.setup = std::move(setup);
    launch_.make_machine = nullptr;
    try {
        build();
    } catch (const Error&) {
        launch_ = std::move(before);
        throw;
    }
}

void Workspace::relaunch(Launch launch) {
    launch_ = std::move(launch);
    starting_values_.clear();
    rebuild(Restart::always);
}

}  // namespace phi2
