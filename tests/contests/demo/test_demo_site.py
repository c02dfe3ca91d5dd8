from contests.common.site import change_site, stored_site
from contests.demo import site
from contests.models import Contest, News


def test_the_demos_own_texts_say_that_they_are_simulated_and_a_visitors_changes_stay(contest, client):
    Contest.objects.update(simulated=True)
    site.load_settings()
    site.load_notes()
    assert "Simulated news" in client.get("/").text
    assert "Simulated announcement" in client.get("/contests/may/").text

    change_site(name="Mine")
    site.load_settings()
    assert (stored_site().name, News.objects.count()) == ("Mine", 2)
