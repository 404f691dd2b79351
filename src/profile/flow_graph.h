// The control flow that a run took, with its cycles: a node for each instruction of each routine that ran it.
// A call is one node, which leads to wherever the call came back.
#pragma once

#include <cstdint>
#include <map>
#include <unordered_map>
#include <vector>

#include "phi2/profile/timings.h"

namespace phi2 {

class FlowGraph {
public:
    using Id = uint32_t;
    static constexpr Id kOutside = 0;  // the node that leads to every routine's entry

    struct Edge {
        uint16_t address = 0;  // of `to`
        Id to = kOutside;
        // Only later is it known which edges close loops, so each keeps the times from the last run of `to`
        // until it was taken, and until a branch back passed it up.
        Timings taken, untaken;
    };

    struct Node {
        uint16_t address = 0, routine = 0;
        Id parent = kOutside;  // where the run first came from
        Id next = kOutside;    // the node that was first reached by falling through from here. It has no Edge.
        // When counting started, this instruction was the first to run, or was waiting for a call.
        bool ran_first = false, was_calling = false;
        uint64_t runs = 0;
        uint64_t own = 0, called = 0;  // cycles: the instruction's, and those of its calls and interrupts
        std::vector<Edge> edges;       // by address
    };

    // Cycles that were spent while outer frames which run the same code were waiting at `callers`.
    // A loop that holds one of those callers has counted them already.
    struct Recursion {
        std::vector<Id> callers;  // sorted
        std::unordered_map<Id, uint64_t> cycles;
    };

    Node& operator[](Id id) { return nodes_[id]; }
    const std::vector<Node>& nodes() const { return nodes_; }
    const std::vector<Recursion>& recursions() const { return recursions_; }  // the first has no callers

    // These make what is missing.
    Id entry(uint16_t routine, uint16_t address);
    // `edge` is null if it is Node::next.
    struct Link {
        Id to = kOutside;
        Edge* edge = nullptr;
    };
    Link link(Id from, uint16_t address, bool falls) {
        const Link usual = usual_link(nodes_[from], address);
        return usual.to != kOutside ? usual : find_or_add_link(from, address, falls);
    }
    // This one makes nothing. It leads outside, unless the way is Node::next or the first edge.
    Link usual_link(Node& node, uint16_t address) {
        if (node.next != kOutside && nodes_[node.next].address == address) return {node.next};
        if (!node.edges.empty() && node.edges[0].address == address) return {node.edges[0].to, node.edges.data()};
        return {};
    }
    // The recursion whose callers are those of the other two, and `caller`.
    Id recursion(Id first, Id second, Id caller);

    void add_recursive_cycles(Id recursion, Id node, uint64_t cycles);
    // Keeps the shape.
    void clear_counts();

    // Runaway code has used up the memory that is allowed. Runs and own cycles stay right, but not the edges.
    bool overflowed() const { return bytes_ > kMaxBytes; }
    size_t bytes() const { return bytes_; }

private:
    static constexpr size_t kMaxBytes = size_t{24} << 20;

    Link find_or_add_link(Id from, uint16_t address, bool falls);
    Id find_or_add(uint16_t routine, uint16_t address, Id parent);

    std::vector<Node> nodes_{1};
    std::unordered_map<uint32_t, Id> ids_;  // by routine and address
    std::vector<Recursion> recursions_{1};
    std::map<std::vector<Id>, Id> recursion_ids_;
    size_t bytes_ = 0;
};

}  // namespace phi2
