#include "core/numbers/plain_products.hpp"

#include "core/base/stop.hpp"

namespace jordan {

FieldVector image_of(const SparseFieldRows& a, const FieldVector& vector) {
    FieldVector image(a.size());
    for (size_t i = 0; i < a.size(); ++i) {
        for (const auto& [j, value] : a[i]) image[i].add_product(value, vector[j]);
    }
    return image;
}

FieldVector image_of(const FieldPolynomial& f, const SparseFieldRows& a, const FieldVector& vector) {
    FieldVector sum(vector.size());
    for (size_t k = f.length(); k-- > 0;) add_multiple(sum = image_of(a, sum), f[k], vector);
    return sum;
}

FieldRows plain_product(const SparseFieldRows& a, const FieldRows& x) {
    FieldRows result(a.size(), FieldVector(x.empty() ? 0 : x[0].size()));
    for (size_t i = 0; i < a.size(); ++i) {
        throw_if_stopped();
        for (const auto& [l, value] : a[i]) add_multiple(result[i], value, x[l]);
    }
    return result;
}

FieldRows plain_product(const FieldRows& a, const FieldRows& x) {
    SparseFieldRows rows;
    for (const FieldVector& row : a) rows.push_back(sparse(row));
    return plain_product(rows, x);
}

FieldRows plain_product(const FieldPolynomial& f, const SparseFieldRows& a, const FieldRows& x) {
    FieldRows sum(x.size(), FieldVector(x.empty() ? 0 : x[0].size()));
    for (size_t k = f.length(); k-- > 0;) {
        sum = plain_product(a, sum);
        for (size_t i = 0; i < x.size(); ++i) add_multiple(sum[i], f[k], x[i]);
    }
    return sum;
}

}  // namespace jordan
