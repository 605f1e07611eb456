#include <pybind11/native_enum.h>

#include <cmath>
#include <memory>
#include <utility>

#include "bindings.hpp"
#include "yardplan/link_cost.hpp"

namespace yardplan::bindings {
namespace {

LinkCost table_cost(CostTable table) {
  LinkCost cost;
  cost.kind = LinkCost::Kind::table;
  cost.table = std::make_shared<const CostTable>(std::move(table));
  return cost;
}

LinkCost formula_cost(LinkCost::Kind kind, double scale) {
  LinkCost cost;
  cost.kind = kind;
  cost.scale = scale;
  return cost;
}

LinkCost expected_delay_cost(const OwningNetwork& owner, const Array<double>& delays,
                             VectorWidth width, const py::object& watch) {
  const double* given = entries(delays, {-1, owner.network.jobs()});
  const int runs = narrow(delays.shape(0));
  return without_gil(watch, [&](const Poll& poll) {
    return table_cost(expected_delay(owner.network, given, runs, width, poll));
  });
}

// Asks `costs_of(job, sources, buffers)` for the costs of each job's links.
LinkCost tabulated_cost(const OwningNetwork& owner, const py::function& costs_of) {
  const Network& network = owner.network;
  CostTable table(network);
  std::vector<int> columns;
  std::vector<Source> sources;
  std::vector<double> buffers;
  for (int r = 0; r < network.rows(); ++r) {
    columns.clear();
    sources.clear();
    buffers.clear();
    for (int column = 0; column < network.row(r).reach; ++column) {
      const double buffer = network.buffer(r, column);
      if (buffer < 0 || network.is_forbidden(r, column)) continue;
      columns.push_back(column);
      sources.push_back(network.source(column));
      buffers.push_back(buffer / 1000);
    }
    const auto links = static_cast<py::ssize_t>(columns.size());
    const py::object answer = costs_of(network.row(r).job, to_array(sources), to_array(buffers));
    if (!py::isinstance<Array<double>>(answer)) throw py::type_error("costs must be doubles");
    const Array<double> costs = answer;
    const double* given = entries(costs, {links});
    for (py::ssize_t link = 0; link < links; ++link) {
      if (!(std::abs(given[link]) <= LinkCost::kGreatest))
        throw py::value_error("a cost is out of range");
      table.set(r, columns[link], given[link]);
    }
  }
  return table_cost(std::move(table));
}

LinkCost with_offers(LinkCost cost, const Array<std::int64_t>& before, const Array<double>& costs) {
  const auto* sources = entries(before, {-1});
  const auto* amounts = entries(costs, {before.size()});
  cost.offers.resize(before.size());
  for (py::ssize_t job = 0; job < before.size(); ++job) {
    cost.offers[job] = {narrow(sources[job]), amounts[job]};
  }
  return cost;
}

}  // namespace

void bind_costs(py::module_& module) {
  py::native_enum<LinkCost::Kind>(module, "CostKind", "enum.Enum")
      .value("buffer_gain", LinkCost::Kind::buffer_gain)
      .value("penalty", LinkCost::Kind::penalty)
      .value("zero", LinkCost::Kind::zero)
      .finalize();

  py::class_<LinkCost>(module, "LinkCost", py::is_final())
      .def(py::init(&formula_cost), py::arg("kind"), py::arg("scale") = 1.0)
      .def("with_offers", &with_offers, exact("before"), exact("costs"));

  module.def("expected_delay_cost", &expected_delay_cost, py::arg("network"), exact("delays"),
             py::arg("width"), py::arg("watch"));
  module.def("tabulated_cost", &tabulated_cost, py::arg("network"), py::arg("costs_of"));
}

}  // namespace yardplan::bindings
