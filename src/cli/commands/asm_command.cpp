#include <fmt/core.h>

#include "phi2/cli/common_options.h"
#include "phi2/cli/outputs.h"
#include "phi2/image/formats.h"

namespace phi2::cli {
namespace {

std::string format_for(const std::string& path) {
    return has_extension(path, {".hex", ".ihx"}) ? "hex" : has_extension(path, {".bin", ".rom"}) ? "bin" : "s19";
}

std::string encode(const Image& image, const std::string& format) {
    if (format == "bin") return write_raw(image);
    return write_records(image, format == "hex" ? RecordFormat::intel_hex : RecordFormat::s_records);
}

}  // namespace

Command asm_command() {
    static std::string name;
    static std::optional<std::string> output, format, listing, symbols;
    static LoadArguments load;
    const auto run = [] {
        if (!output && !listing && !symbols)
            throw Error("nothing to write: give -o FILE, or -o - for standard output; see 'phi2 asm --help'");
        LoadOptions options = load.resolve();
        options.assembler.listing = listing.has_value();
        const Program program = load_programs({name}, options);
        print_warnings(program);
        if (listing && program.image.files.empty())
            throw Error({name}, "a listing needs source; 'phi2 dis' makes source from an image");
        if (output && program.image.size() == 0)
            fmt::print(stderr, "{}\n", format_message({name}, "warning", "the program has no bytes"));

        Outputs outputs(program.inputs);
        if (output) outputs.add(*output, encode(program.image, format.value_or(format_for(*output))));
        if (listing) outputs.add(*listing, program.listing);
        if (symbols) outputs.add(*symbols, write_symbols(program.image));
        outputs.commit();
        return kSuccess;
    };
    return {"asm",
            "Assemble a program, or convert it to another format",
            {"phi2 asm byte1979 -o -", "phi2 asm monitor.asm -o monitor.s19 --listing monitor.lst",
             "phi2 asm monitor.s19 -o monitor.bin"},
            Options{{"PROGRAM", "", "Source, records, a listing, a dump, raw bytes or a bundled ROM", &name},
                    {"-o,--output", "FILE", "Where the bytes go; - is standard output", &output},
                    {"--format",
                     "",
                     "The output's format (default: from its extension, else s19)",
                     &format,
                     {"s19", "hex", "bin"}},
                    {"--listing", "FILE", "Write a listing with addresses, bytes and cycles", &listing},
                    {"--symbols", "FILE", "Write the symbols, as EQU lines", &symbols}} +
                load.options(),
            run};
}

}  // namespace phi2::cli
