from django.urls import URLPattern, URLResolver, include, path

from contests.organising import failures, notes, overview
from contests.organising.autopilot import views as autopilot
from contests.organising.contests import views as contests
from contests.organising.mailings import views as mailings
from contests.organising.next_year.views import next_year
from contests.organising.publishing import views as publishing
from contests.organising.rulebooks import taking_up
from contests.organising.rulebooks import views as rulebooks
from contests.organising.series import views as series
from contests.organising.site import views as site
from contests.organising.societies import views as societies

of_desk: list[URLPattern | URLResolver] = [
    path("", overview.overview, name="organise"),
    path("results/", overview.working_results, name="working-results"),
    path("results/tables/<slug:table>/", overview.working_results, name="working-results"),
    path("societies/", societies.societies, name="societies"),
    path("publish/", publishing.publish, name="publish"),
    path("close/", publishing.close, name="close-contest"),
    path("autopilot/", autopilot.switch, name="autopilot"),
    path("rules/take-up/", taking_up.for_contest, name="take-up"),
    path("soapbox/", include("contests.organising.soapbox.urls")),
    path("settings/", contests.settings, name="contest-settings"),
    path("notes/", notes.of_contest, name="contest-notes"),
    path("rules/", contests.edit_rules, name="edit-rules"),
    path("mailings/", mailings.mailings, name="mailings"),
    path("mailings/<int:number>/", mailings.start, name="start-mailing"),
    path("failures/", failures.failures, name="failures"),
    path("failures/mail/", failures.resend, name="retry-mail"),
    path("failures/mail/<int:mail_id>/", failures.resend, name="retry-mail"),
]

urlpatterns = [
    path("organise/new/", contests.new_contest, name="new-contest"),
    path("organise/past-results/", include("contests.organising.archive.urls")),
    path("organise/next-year/", next_year, name="next-year"),
    path("organise/rulebooks/", rulebooks.library, name="library"),
    path("organise/rulebooks/new/", rulebooks.edit, name="new-rulebook"),
    path("organise/rulebooks/<int:rulebook_id>/", rulebooks.edit, name="edit-rulebook"),
    path("organise/rulebooks/<int:rulebook_id>/delete/", rulebooks.delete, name="delete-rulebook"),
    path("organise/new-series/", series.new_series, name="new-series"),
    path("organise/series/", series.mine, name="my-series"),
    path("organise/series/<slug:slug>/", series.organise, name="organise-series"),
    path("organise/series/<slug:slug>/notes/", notes.of_series, name="series-notes"),
    path("organise/series/<slug:slug>/rules/", series.edit_rules, name="edit-series-rules"),
    path("organise/series/<slug:slug>/rules/take-up/", taking_up.for_series, name="take-up-series"),
    path("organise/series/<slug:slug>/autopilot/", autopilot.switch_series, name="series-autopilot"),
    path("organise/series/<slug:slug>/mail-awards/", series.mail_awards, name="mail-year-awards"),
    path("organise/series/<slug:slug>/delete/", series.delete, name="delete-series"),
    path("organise/series/<slug:slug>/remove/<int:contest_id>/", series.remove_round, name="remove-round"),
    path("organise/site/", site.settings, name="site-settings"),
    path("organise/site/pages/", site.pages, name="site-pages"),
    path("organise/site/news/", site.news, name="site-news"),
    path("organise/site/news/<int:news_id>/", site.news, name="site-news"),
    path("organise/site/news/<int:news_id>/delete/", site.delete_news, name="delete-news"),
    path("organise/contests/<slug:slug>/", include(of_desk)),
]
