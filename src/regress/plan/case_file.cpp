#include "phi2/regress/plan/case_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "phi2/base/text.h"

namespace phi2::regress {
namespace {

// Compares a row's inputs with those that `other` gives for each column.
template <class Other>
std::strong_ordering compare_inputs(const CaseFile& file, size_t row, Other other) {
    for (const CaseFile::Values& input : file.inputs) {
        const auto& [number, bytes] = other(input);
        const auto order = input.bytes.empty() ? input.numbers[row] <=> number : input.bytes[row] <=> bytes;
        if (std::is_neq(order)) return order;
    }
    return std::strong_ordering::equal;
}

}  // namespace

std::optional<size_t> CaseFile::find(std::span<const Value> values, uint64_t likely) const {
    const auto order = [&](size_t row) {
        return compare_inputs(*this, row, [&](const Values& input) -> const Value& { return values[input.field]; });
    };
    if (by_inputs.size() == lines.size() && likely < lines.size() && std::is_eq(order(likely))) return likely;
    const auto found =
        std::partition_point(by_inputs.begin(), by_inputs.end(), [&](size_t row) { return std::is_lt(order(row)); });
    return found != by_inputs.end() && std::is_eq(order(*found)) ? std::optional<size_t>(*found) : std::nullopt;
}

void index_by_inputs(CaseFile& file, std::span<const Field> fields) {
    const auto order = [&](size_t first, size_t second) {
        return compare_inputs(file, first, [&](const CaseFile::Values& input) { return input.at(second); });
    };
    const auto repeats = [&](size_t first, size_t second) {
        if (std::is_neq(order(first, second))) return false;
        for (const CaseFile::Values& output : file.outputs) {
            if (output.equals(first, output.at(second))) continue;
            std::vector<std::string> inputs;
            inputs.reserve(file.inputs.size());
            for (const CaseFile::Values& input : file.inputs)
                inputs.push_back(fields[input.field].name + "=" + shown_text(fields[input.field], input.at(first)));
            throw Error({file.path, file.lines[second]},
                        fmt::format("line {} gives other values for {}", file.lines[first],
                                    inputs.empty() ? "the only case" : join(inputs, ", ")));
        }
        return true;
    };
    std::vector<uint32_t>& rows = file.by_inputs;
    rows.resize(file.lines.size());
    std::iota(rows.begin(), rows.end(), 0);
    std::stable_sort(rows.begin(), rows.end(),
                     [&](size_t first, size_t second) { return std::is_lt(order(first, second)); });
    rows.erase(std::unique(rows.begin(), rows.end(), repeats), rows.end());
}

// A spreadsheet may have put a title or a `sep=` line above the header, and chosen another separator.
CaseFileReader::CaseFileReader(std::string text, const std::string& path, std::span<const Field> fields,
                               std::span<const size_t> required, bool is_golden)
    : text_(std::move(text)), rest_(text_), place_{path}, is_golden_(is_golden) {
    constexpr int kLinesSearched = 20;
    std::vector<std::string> fewest_missing = match(fields, required);
    Place nearest{path};
    for (int tried = 0; tried < kLinesSearched && next_line(); ++tried) {
        // With one column, every separator fits, and the right one gives the most cells.
        std::pair<size_t, char> best{0, 0};
        for (const char separator : {',', ';', '\t', '|'}) {
            split_csv_line(line_, separator, cells_);
            std::vector<std::string> missing = match(fields, required);
            if (missing.empty() && cells_.size() > best.first) best = {cells_.size(), separator};
            if (missing.empty() || missing.size() >= fewest_missing.size()) continue;
            fewest_missing = std::move(missing);
            nearest = place_;
        }
        if (best.first == 0) {
            if (!line_.starts_with("sep=")) passed_over_.append(line_) += '\n';
            continue;
        }
        file_.title = std::exchange(passed_over_, {});
        std::tie(width_, separator_) = best;
        split_csv_line(line_, separator_, cells_);
        match(fields, required);
        return;
    }
    const std::string name = in_quotes(fewest_missing.empty() ? "" : fewest_missing.front());
    throw Error(nearest, is_golden ? fmt::format("the golden file has no column {}; --update rewrites it", name)
                                   : fmt::format("there is no column {}, which [sweep] names as an input", name));
}

// A spreadsheet's error, such as #DIV/0!, #N/A or #####, starts a row that must not be passed over.
bool CaseFileReader::is_comment() const {
    if (!line_.starts_with('#')) return false;
    const std::string_view first = trim(line_.substr(0, line_.find(separator_)));
    const bool shouts = first.find(' ') == first.npos && to_upper(first) == first &&
                        (first.ends_with('!') || first.ends_with('?') || first.starts_with("#N") ||
                         (first.size() > 2 && first.find_first_not_of('#') == first.npos));
    return !shouts || width_ == 0 || (width_ > 1 && line_.find(separator_) == line_.npos);
}

bool CaseFileReader::next_line() {
    while (!rest_.empty()) {
        place_.line += 1 + static_cast<int>(std::count(line_.begin(), line_.end(), '\n'));
        line_ = rest_.substr(0, rest_.find('\n'));
        const bool comment = is_comment();
        if (!comment && width_ > 0) line_ = first_csv_record(rest_, separator_);
        rest_.remove_prefix(std::min(line_.size() + 1, rest_.size()));
        if (comment) passed_over_.append(line_) += '\n';
        if (!trim(line_).empty() && !comment) return true;
    }
    return false;
}

// Returns the names that are missing. A place that is both an input and an output has two columns, the input first.
std::vector<std::string> CaseFileReader::match(std::span<const Field> fields, std::span<const size_t> required) {
    std::vector<std::string> missing;
    headings_.clear();
    for (const size_t field : required) {
        const auto found = std::find_if(cells_.begin(), cells_.end(), [&](const std::string& cell) {
            return equal_ignoring_case(cell, fields[field].name);
        });
        headings_.push_back({static_cast<size_t>(found - cells_.begin()), field});
        if (found == cells_.end())
            missing.push_back(to_lower(fields[field].name));
        else
            found->clear();
    }
    return missing;
}

void CaseFileReader::offer_other_columns(const std::function<std::optional<size_t>(const SuiteText&)>& field_for) {
    for (size_t column = 0; column < cells_.size(); ++column) {
        if (cells_[column].empty()) continue;
        const std::optional<size_t> field = field_for({cells_[column], place_});
        if (field && *field != kIgnored) headings_.push_back({column, *field, false});
        if (field) continue;
        note_columns_.push_back(column);
        file_.note_headings += ',' + csv_field(cells_[column]);
    }
}

std::optional<Value> CaseFileReader::parse(const Field& field, std::string_view text) const {
    if (field.holds_bytes) {
        const std::optional<std::string> bytes = parse_hex(text);
        return bytes ? std::optional(Value{0, *bytes}) : std::nullopt;
    }
    const std::optional<int64_t> number = parse_csv_integer(text, separator_ == ';');
    if (!number) return std::nullopt;
    // -1 and 255 pin the same byte, so a file stays good when `signed` is changed.
    const bool same_bits = field.is_output && field.fits(*number);
    return Value{same_bits ? field.decode(static_cast<uint64_t>(*number), field.is_signed) : *number};
}

CaseFile CaseFileReader::read(std::span<const Field> fields, std::vector<std::string>& warnings) {
    std::vector<CaseFile::Values> columns;
    columns.reserve(headings_.size());
    for (const Heading& heading : headings_) columns.push_back({heading.field});
    std::vector<bool> has_numbers(columns.size()), is_notes(columns.size());
    CaseFile file = std::move(file_);
    file.path = place_.file;
    while (next_line()) {
        split_csv_line(line_, separator_, cells_);
        if (std::all_of(cells_.begin(), cells_.end(), [](const std::string& cell) { return cell.empty(); })) continue;
        if (!passed_over_.empty()) file.comments[file.lines.size()] = std::exchange(passed_over_, {});
        file.lines.push_back(place_.line);
        if (!note_columns_.empty()) file.notes.emplace_back();
        for (const size_t column : note_columns_) {
            const std::string note = column < cells_.size() ? cells_[column] : "";
            file.notes.back() += ',' + (parse_number(note) ? note : csv_field(note));
        }
        for (size_t index = 0; index < columns.size(); ++index) {
            const Heading& heading = headings_[index];
            const Field& field = fields[heading.field];
            const std::string_view text =
                heading.column < cells_.size() ? std::string_view(cells_[heading.column]) : "";
            if (text.empty() && heading.required)
                throw Error(place_, fmt::format("this row has no value for {}", to_lower(field.name)));
            const std::optional<Value> value = text.empty() || is_notes[index] ? std::nullopt : parse(field, text);
            if (!value && !text.empty() && !is_notes[index]) {
                const std::string fault =
                    fmt::format("{} must be {}, not {}", to_lower(field.name),
                                field.holds_bytes ? "bytes in hex" : "a whole number", in_quotes(text));
                // A column of the user's own notes may happen to have a cell's name.
                is_notes[index] = !heading.required && is_golden_ && !has_numbers[index] && !text.starts_with('#');
                if (!is_notes[index]) throw Error(place_, fault);
                warnings.push_back(format_message(place_, "warning", fault + ", so that column is not checked"));
            }
            has_numbers[index] = has_numbers[index] || value;
            columns[index].blank.push_back(!value);
            if (field.holds_bytes)
                columns[index].bytes.push_back(value ? value->bytes : "");
            else
                columns[index].numbers.push_back(value ? value->number : 0);
        }
    }
    file.comments[file.lines.size()] = passed_over_;
    for (CaseFile::Values& column : columns)
        (fields[column.field].is_output ? file.outputs : file.inputs).push_back(std::move(column));
    return file;
}

}  // namespace phi2::regress
