"""Accessions and contacts. They are internal business and reach no public page or export."""

from django.db import models
from django.urls import reverse
from django.utils.formats import date_format
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from core.fields import DocumentField
from core.text.folding import sort_key


class Contact(models.Model):
    """Someone who hands papers over (Partner)."""

    institution = models.ForeignKey(
        "core.Institution", models.PROTECT, related_name="contacts", verbose_name=_("Institution")
    )
    name = models.TextField(_("Name"))
    person = models.TextField(_("Contact person"), blank=True)
    address = models.TextField(_("Postal address"), blank=True)
    email = models.EmailField(_("E-mail address"), blank=True)
    phone = models.TextField(_("Telephone"), blank=True)
    note = models.TextField(_("Note"), blank=True)
    record = models.ForeignKey(
        "authority.Record", models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("Authority record")
    )

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("cataloguing:contact", args=[self.pk])


class Accession(models.Model):
    """Who handed what over, when, how much and on which terms (Ablieferung)."""

    class Mode(models.TextChoices):
        GIFT = "gift", _("Gift")
        PURCHASE = "purchase", _("Purchase")
        DEPOSIT = "deposit", _("Deposit")
        BEQUEST = "bequest", _("Bequest")
        TRANSFER = "transfer", _("Official transfer")
        EXCHANGE = "exchange", _("Barter")

    class TitleKind(models.TextChoices):
        """Who owns the papers now, however they came."""

        PROPERTY = "property", _("Property of the institution")
        DEPOSIT = "deposit", _("Deposit")
        PERMANENT_LOAN = "permanent_loan", _("Permanent loan")
        LOAN = "loan", _("Loan")
        UNSETTLED = "unsettled", _("Ownership not settled")

    LENT = (TitleKind.DEPOSIT, TitleKind.PERMANENT_LOAN, TitleKind.LOAN)
    UNIT_KEYS = ("collection_pks", "branch_pks")

    institution = models.ForeignKey(
        "core.Institution", models.PROTECT, related_name="accessions", verbose_name=_("Institution")
    )
    number = models.CharField(_("Accession number"), max_length=100)
    date = models.TextField(_("Received on"), blank=True)
    mode = models.CharField(_("Mode of acquisition"), max_length=10, choices=Mode, blank=True)
    contact = models.ForeignKey(
        Contact, models.PROTECT, null=True, blank=True, related_name="accessions", verbose_name=_("Handed over by")
    )
    content = models.TextField(_("What was handed over"))
    extent = models.TextField(_("Extent"), blank=True)
    terms = models.TextField(_("Agreed terms"), blank=True)
    note = models.TextField(_("Note"), blank=True)
    collection_pks = DocumentField(_("Collections"), default=list, blank=True)
    record_pks = DocumentField(_("Authority records"), default=list, blank=True)
    branch_pks = DocumentField(_("Parts of collections"), default=list, blank=True)
    title_kind = models.CharField(_("Kind of title"), max_length=20, choices=TitleKind, blank=True, default="")
    term_end = models.DateField(_("Contract ends on"), null=True, blank=True)
    notice_months = models.PositiveSmallIntegerField(_("Notice in months"), null=True, blank=True)
    insurance_value = models.CharField(_("Insurance value"), max_length=20, blank=True, default="")
    use_conditions = models.TextField(_("Conditions of use"), blank=True, default="")
    closure = DocumentField(_("Closure period"), default=list, blank=True)

    def __str__(self) -> str:
        return gettext("Accession %(number)s") % {"number": self.number}

    def get_absolute_url(self) -> str:
        return reverse("cataloguing:accession", args=[self.pk])

    @property
    def unit_pks(self) -> list[int]:
        return [*self.collection_pks, *self.branch_pks]

    def whole_disposal(self) -> "Disposal | None":
        return next((row for row in self.disposals.all() if row.is_whole), None)

    def files_by_name(self) -> list["AccessionFile"]:
        return sorted(self.files.select_related("file"), key=lambda row: sort_key(row.name))


class AccessionLink(models.Model):
    """Derived from an accession: one of its records, collections or branches. A unit may lie in the trash."""

    is_derived = True

    accession = models.ForeignKey(Accession, models.CASCADE, related_name="links")
    record = models.ForeignKey("authority.Record", models.PROTECT, null=True, related_name="+")
    collection_pk = models.BigIntegerField(null=True, db_index=True)
    branch_pk = models.BigIntegerField(null=True, db_index=True)

    def __str__(self) -> str:
        return str(self.accession)


class Disposal(models.Model):
    """An accession, or part of it, has left the house."""

    class Kind(models.TextChoices):
        RETURN = "return", pgettext_lazy("accession", "Return")
        DISPOSAL = "disposal", pgettext_lazy("accession", "Disposal")

    accession = models.ForeignKey(Accession, models.CASCADE, related_name="disposals", verbose_name=_("Accession"))
    kind = models.CharField(_("What happened"), max_length=10, choices=Kind)
    date = models.DateField(_("Date"))
    is_whole = models.BooleanField(_("the whole accession"))
    what = models.TextField(_("What has left the house"), blank=True)
    recipient = models.TextField(_("Handed over to"), blank=True)
    reason = models.TextField(_("Reason"), blank=True)

    class Meta:
        ordering = ["date", "pk"]

    def __str__(self) -> str:
        return f"{self.get_kind_display()}, {date_format(self.date, 'SHORT_DATE_FORMAT')}"


class AccessionFile(models.Model):
    """A contract, a list or any other file that belongs to an accession."""

    accession = models.ForeignKey(Accession, models.CASCADE, related_name="files", verbose_name=_("Accession"))
    file = models.ForeignKey("core.StoredFile", models.PROTECT, related_name="+", verbose_name=_("Checksum"))
    name = models.TextField(_("File name"))

    def __str__(self) -> str:
        return self.name
