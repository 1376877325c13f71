"""What EAC-CPF and MARC authority files share: the import into records, and the exchange page."""
