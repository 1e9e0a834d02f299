// $readmemh and $readmemb as Yosys has them. This heads each file of a model that calls one.
#ifndef SLXS_READMEM_H
#define SLXS_READMEM_H

#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <string>

#include "verilated.h"

inline bool slxs_read_file(const std::string& path, std::string& text) {
    std::ifstream file(path, std::ios::binary);
    std::ostringstream all;
    all << file.rdbuf();
    text = all.str();
    return file.is_open();
}

// Looks in the working folder, which is the project's, and then in the folders of its sources, one to a line of
// SLXS_DATA_FOLDERS. The model does not know which source asks, so those must not disagree.
inline std::string slxs_find_data(const std::string& name) {
    const char* list = std::getenv("SLXS_DATA_FOLDERS");
    std::string found, found_text, text;
    if (!list || name[0] == '/' || slxs_read_file(name, text)) return name;
    std::istringstream folders(list);
    for (std::string folder; std::getline(folders, folder);) {
        const std::string path = folder + "/" + name;
        if (!slxs_read_file(path, text)) continue;
        if (!found.empty() && text != found_text) {
            const std::string complaint = "$readmem could mean " + found + " or " + path +
                                          "; give the path from the project's folder";
            VL_FATAL_MT("", 0, "", complaint.c_str());
        }
        found = path;
        found_text = text;
    }
    return found.empty() ? name : found;
}

// Calls read with a file that Verilator reads rightly. It stumbles on a byte-order mark, and 5.006 drops a last word
// that no white space follows.
template <typename Read>
void slxs_read_data(const std::string& name, QData end, Read read) {
    const std::string path = slxs_find_data(name), mark = "\xef\xbb\xbf";
    std::string text;
    slxs_read_file(path, text);
    const bool has_mark = text.compare(0, mark.size(), mark) == 0;
    if (text.empty() || (text.back() == '\n' && !has_mark)) return read(path, end);

    if (has_mark) text.erase(0, mark.size());
    else read(path, ~QData{0});  // so that an error names the user's file
    text += '\n';
    FILE* copy = std::tmpfile();
    if (!copy || std::fwrite(text.data(), 1, text.size(), copy) != text.size() || std::fflush(copy) != 0) {
        VL_FATAL_MT(path.c_str(), 0, "", "$readmem cannot make a temporary copy of this file");
        return;
    }
    std::rewind(copy);
    read("/dev/fd/" + std::to_string(fileno(copy)), end);
    std::fclose(copy);
}

inline void slxs_readmem(bool hex, int bits, QData depth, int first, const std::string& name, void* words,
                         QData start, QData end) {
    slxs_read_data(name, end, [&](const std::string& path, QData last) {
        VL_READMEM_N(hex, bits, depth, first, path, words, start, last);
    });
}

template <typename AssociativeArray>
void slxs_readmem(bool hex, int bits, const std::string& name, AssociativeArray& words, QData start, QData end) {
    slxs_read_data(name, end,
                   [&](const std::string& path, QData last) { VL_READMEM_N(hex, bits, path, words, start, last); });
}

#endif
