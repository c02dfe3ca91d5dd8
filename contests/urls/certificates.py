from django.urls import include, path

from contests.views import certificates, mailings

of_contest = [
    path("mailings/", mailings.mailings, name="mailings"),
    path("mailings/<int:number>/", mailings.start, name="start-mailing"),
    path("failures/", mailings.failures, name="failures"),
    path("failures/mail/", mailings.resend, name="retry-mail"),
    path("failures/mail/<int:mail_id>/", mailings.resend, name="retry-mail"),
]

urlpatterns = [
    # This address is printed on paper, so it must never change.
    path("certificates/<slug:code>/", certificates.certificate, name="certificate"),
    path("certificates/<slug:code>.pdf", certificates.pdf, name="certificate-pdf"),
    path("series/<slug:slug>/certificates/", certificates.year_certificates, name="year-certificates"),
    path("organise/contests/<slug:slug>/", include(of_contest)),
]
