# The Debian packages; see docs/install.md.

DEB_PACKAGES := build-essential debhelper festival-dev libestools-dev flite1-dev libespeak-ng-dev libhtsengine-dev
PLATFORM_PACKAGES += $(DEB_PACKAGES) lintian
PLATFORM_TARGETS += test-deb
.PHONY: deb test-deb

# A second make finds the hosts' headers, which may not have been there when this one started.
deb:
	@scripts/need-packages.sh $(DEB_PACKAGES)
	$(MAKE) all
	scripts/make-deb.sh $(INTONE) "$(DIST)"

test-deb: all
	tests/platforms/deb.sh $(INTONE) $(SLT_VOICE)
