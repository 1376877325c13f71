"""XML for all formats: reading it safely, building it, and checking it against schemas."""

from exports.formats.xml.building import add, add_text, as_file, new_root
from exports.formats.xml.nodes import (
    SCHEMA_LOCATION,
    XLINK,
    XSI,
    Node,
    attribute,
    child,
    children,
    is_internal,
    link_attribute,
    local_name,
)
from exports.formats.xml.reading import LARGEST_TREE, MEGABYTE, XmlSource, check_size
from exports.formats.xml.schemas import (
    as_uri,
    ead_schema,
    further_grammar,
    further_schema,
    further_schema_path,
    is_of_type,
    schema_faults,
)

__all__ = [
    "LARGEST_TREE",
    "MEGABYTE",
    "SCHEMA_LOCATION",
    "XLINK",
    "XSI",
    "Node",
    "XmlSource",
    "add",
    "add_text",
    "as_file",
    "as_uri",
    "attribute",
    "check_size",
    "child",
    "children",
    "ead_schema",
    "further_grammar",
    "further_schema",
    "further_schema_path",
    "is_internal",
    "is_of_type",
    "link_attribute",
    "local_name",
    "new_root",
    "schema_faults",
]
