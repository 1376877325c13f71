from portal.addresses import record_url, unit_url


def texts(page, path):
    return [" ".join(node.text_content().split()) for node in page.xpath(path)]


def hits(page):
    return texts(page, ".//ol[contains(@class, 'found')]//h3")


def address_of(thing):
    return (unit_url if hasattr(thing, "level") else record_url)("", thing.identifier)
