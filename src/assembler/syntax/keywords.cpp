#include "phi2/assembler/syntax/keywords.h"

#include <deque>
#include <unordered_map>

#include "phi2/assembler/syntax/cursor.h"
#include "phi2/base/text.h"
#include "phi2/isa/opcodes.h"

namespace phi2::assembler {
namespace {

struct DirectiveRow {
    std::string_view names;
    Action action;
    DialectSet native = kAllDialects;  // the default gives no clue to the dialect
};

constexpr DialectSet kFieldOrAs = kFieldDialects | kAs;

// clang-format off
constexpr auto kDirectiveRows = [] { using enum Action; return std::to_array<DirectiveRow>({
    {"IF", if_true}, {"IFNE", if_true, kMotorola | kAs0},
    {"IFEQ", if_zero, kMotorola | kAs0}, {"IFE", if_zero}, {"IFN", if_zero, kTsc},
    {"IFGT", if_positive, kMotorola}, {"IFGE", if_not_negative, kMotorola}, {"IFLT", if_negative, kMotorola},
    {"IFLE", if_not_positive, kMotorola},
    {"IFDEF IFD", if_defined}, {"IFNDEF IFND", if_undefined},
    {"IFC", if_same, kMotorola | kTsc}, {"IFNC", if_different, kMotorola | kTsc},
    {"IFB", if_blank, kAs}, {"IFNB", if_not_blank, kAs},
    {"ELSEIF ELIF", else_if}, {"ELSE", else_},
    {"SWITCH", switch_, kAs}, {"CASE", case_, kAs}, {"ELSECASE", else_, kAs}, {"ENDCASE", end_if, kAs},
    {"ENDC ENDIF", end_if},
    {"MACRO", macro}, {"MACR", macro_from_zero, kMotorola},
    {"REPT REPEAT", repeat}, {"DUP", repeat, kTsc}, {"IRP", for_each, kAs}, {"WHILE", while_, kAs},
    {"IRPC", for_each_character},
    {"ENDM ENDR ENDD ENDMACRO ENDREPEAT", end_block}, {"EXITM MEXIT", exit_macro}, {"RPT", repeat_next, kTsc},
    {"EQU", equate}, {"=", equate, kFreeDialects},
    {"SET", assign}, {":= EVAL", assign, kAs},
    {"ENUM", enumerate, kAs}, {"NEXTENUM", enumerate_on, kAs}, {"FUNCTION", function, kAs},
    {"RORG", move_origin, kAs}, {"REND", end_relocation}, {"ORG", origin, kAllDialects & ~kCrasm},
    {"PHASE", phase, kAs}, {"DEPHASE", dephase, kAs},
    {"CODE", code, kCrasm}, {"DUMMY", dummy, kCrasm}, {"BSS", ram_segment, kAs},
    {"MODULE", module, kTasm}, {"LOCALLABELCHAR", local_prefix, kTasm},
    {"SECTION", section, kAs}, {"ENDSECTION", end_section, kAs}, {"PUBLIC", public_},
    {"STRUCT STRUC", structure, kAs}, {"ENDSTRUCT ENDSTRUC", end_structure, kAs},
    {"DOTTEDSTRUCTS", dotted_structures, kAs},
    {"FCB", bytes, kFieldOrAs}, {"DB BYTE", bytes, kFreeDialects}, {"BYT DC.B", bytes, kAs}, {"DEFB", bytes},
    {"FDB", words, kFieldOrAs}, {"ADR DC.W", words, kAs}, {"DEFW", words}, {"DW WORD", portable_words, kFreeDialects},
    {"DDB", swapped_words, kCrasm}, {"DL", longs, kCrasm}, {"DC.L", longs, kAs},
    {"FCC", text, kFieldOrAs}, {"ASC", text, kCrasm}, {"TEXT", text, kTasm}, {"ASCII STR DEFM", text},
    {"ASCIZ ASCIIZ STRZ FCN", text_zero}, {"FCS", text_high_bit},
    {"BINCLUDE", binary_file, kAs}, {"INCBIN", binary_file}, {"CHK", checksum, kTasm},
    {"RMB", reserve, kFieldOrAs}, {"BLOCK", reserve, kTasm}, {"DFS DS.B", reserve, kAs}, {"DEFS RES BLKB", reserve},
    {"DS.W", reserve_words, kAs}, {"DS.L", reserve_longs, kAs}, {"DS", storage, kFreeDialects},
    {"BSZ", zeros, kMotorola | kAs0}, {"ZMB", zeros, kAs0}, {"RZB", zeros},
    {"FILL", fill, kAs0 | kTasm}, {"ALIGN", align}, {"EVEN", even},
    {"MSFIRST", high_first, kTasm}, {"LSFIRST", low_first, kTasm},
    {"INCLUDE", include}, {"LIB", include, kTsc},
    {"DEFINE", define, kTasm}, {"DEFCONT", continue_define, kTasm}, {"UNDEF", undefine},
    {"END", end, kAllDialects & ~kCrasm}, {"MON", end, kMotorola | kTsc},
    {"CPU", cpu, kCrasm | kAs}, {"PROCESSOR", cpu},
    {"OPT", option, kFieldDialects}, {"DIALECT", dialect}, {"RADIX", radix, kAs}, {"RELAXED", relaxed, kAs},
    {"ERROR FATAL FAIL", error}, {"ERR", error, kTsc}, {"WARNING", warning}, {"ASSERT", assertion},
    {"NAM", title, kFieldDialects | kCrasm}, {"NAME", ignore, kFieldDialects}, {"TTL", title, kFieldDialects},
    {"SPC", ignore, kFieldDialects},
    {"PAG", ignore, kAs0 | kTsc}, {"STTL", title, kAs0 | kTsc}, {"IDNT ASCT", ignore, kMotorola},
    {"OUTPUT CLIST ILIST MLIST SKIP", ignore, kCrasm},
    {"LISTING NEWPAGE MACEXP MACEXP_DFT MESSAGE PRTINIT PRTEXIT OUTRADIX SHARED", ignore, kAs},
    {"SAVE RESTORE FORWARD", ignore, kAs}, {"PADDING", padding, kAs},
    {"CHARSET CODEPAGE PUSHV POPV ADDINSTR", unsupported},
    {"CODES NOCODES ECHO EJECT EXPORT SYM AVSYM BSEG CSEG DSEG NSEG XSEG", ignore, kTasm},
    {"BSCT CSCT DSCT PSCT COMM XDEF XREF AREA GLOBL EXTERN", linkage},
    {"PAGE NOPAGE LIST NOLIST NLIST NCLIST GEN NOGEN NOOPT", ignore}, {"TITLE TITL SUBTTL SBTTL", title},
    // The SB-Assembler's. Only find_sb_keyword() finds them, since in other dialects they could be local labels.
    {".CR", cpu}, {".EQ", equate}, {".SE", assign},
    {".DO", if_true}, {".EL", else_}, {".FI", end_if},
    {".OR", sb_origin}, {".NO", sb_reserve_up_to}, {".DU", sb_dummy}, {".ED", sb_end_dummy},
    {".EP", sb_end_phase}, {".SM", sb_segment}, {".PH", phase},
    {".DA .DB .DR", sb_numbers}, {".DW", words}, {".DL", longs},
    {".AS .AT .AZ", sb_text}, {".HS", sb_hex},
    {".BS", reserve}, {".BI", binary_file}, {".IN", include}, {".EN", end}, {".ER", error},
    {".TF .LF .SF .EF .LI", title}, {".MA .EM .XM .TA .CO .EC .CH .RF .RU .TS .TW .EB", unsupported},
}); }();
// clang-format on

// Each is ALIAS=MOTOROLA.
constexpr std::string_view kAliases =
    "BHS=BCC BLO=BCS LSL=ASL LSLA=ASLA LSLB=ASLB LDB=LDAB STB=STAB ORB=ORAB CMPX=CPX BEC=BCC BES=BCS";

constexpr std::array<std::array<std::string_view, 2>, 4> kLaterChips{{
    {"6801", "ABX ADDD ASLD BRN LDD LDAD LSLD LSRD MUL PSHX PULX STD STAD SUBD"},
    {"6301", "AIM EIM OIM TIM SLP XGDX"},
    {"68HC11", "ABY BCLR BRCLR BRSET BSET CPD CPY DEY FDIV IDIV INY LDY PSHY PULY STOP STY TSY TYS XGDY"},
    {"6809",
     "ANDCC CMPD CMPS CMPU CMPY CWAI EXG LBCC LBCS LBEQ LBNE LBRA LBSR LDU LEAS LEAU LEAX LEAY ORCC PSHS "
     "PSHU PULS PULU SEX STU SWI2 SWI3 SYNC TFR"},
}};

class KeywordTable {
public:
    KeywordTable() {
        for (size_t code = 0; code < kOpcodes.size(); ++code) {
            const Opcode& opcode = kOpcodes[code];
            if (opcode.documented)
                add(opcode.mnemonic).opcodes[static_cast<size_t>(opcode.mode)] = static_cast<uint8_t>(code);
        }
        for (const std::string_view alias : split(kAliases, ' '))
            add(alias.substr(0, alias.find('='))).opcodes = find(alias.substr(alias.find('=') + 1))->opcodes;
        std::vector<const Keyword*> joined;
        for (const Keyword& keyword : keywords_)
            if (keyword.name.size() == 4 && is_one_of(keyword.name[3], "AB")) joined.push_back(&keyword);
        for (const Keyword* keyword : joined)
            add(keyword->name.substr(0, 3)).with_accumulator[keyword->name[3] == 'A' ? 0 : 1] = keyword;
        for (const DirectiveRow& row : kDirectiveRows)
            for (const std::string_view name : split(row.names, ' ')) add(name) = {name, row.action, row.native};
    }

    const Keyword* find(std::string_view name) const {
        const auto found = by_name_.find(name);
        return found == by_name_.end() ? nullptr : found->second;
    }
    const std::deque<Keyword>& all() const { return keywords_; }

private:
    Keyword& add(std::string_view name) {
        Keyword*& slot = by_name_[name];
        if (slot == nullptr) slot = &keywords_.emplace_back(Keyword{name});
        return *slot;
    }

    std::deque<Keyword> keywords_;
    std::unordered_map<std::string_view, Keyword*, Caseless, Caseless> by_name_;
};

const KeywordTable& keyword_table() {
    static const KeywordTable table;
    return table;
}

}  // namespace

const Keyword* find_keyword(std::string_view word) {
    if (word.empty()) return nullptr;
    const bool marked = word.front() == '.' || word.front() == '#';
    if (marked && word.substr(1).starts_with('.')) return nullptr;
    const Keyword* keyword = keyword_table().find(word.substr(marked ? 1 : 0));
    return marked && keyword != nullptr && keyword->action == Action::instruction ? nullptr : keyword;
}

const Keyword* find_sb_keyword(std::string_view word) {
    return word.starts_with('.') ? keyword_table().find(word.substr(0, 3)) : find_keyword(word);
}

std::vector<std::string> keyword_names() {
    std::vector<std::string> names;
    for (const Keyword& keyword : keyword_table().all())
        if (keyword.name.front() != '.') names.emplace_back(keyword.name);
    return names;
}

std::string_view later_chip_with(std::string_view mnemonic) {
    for (const auto& [chip, names] : kLaterChips)
        if (is_word_of(mnemonic, names)) return chip;
    return {};
}

}  // namespace phi2::assembler
