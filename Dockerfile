FROM python:3.11-slim-bookworm

RUN apt-get update \
    && apt-get install --yes --no-install-recommends libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 \
        fonts-noto-cjk fonts-thai-tlwg \
    && rm -rf /var/lib/apt/lists/*

# The dependencies come first, so that a change of our own code does not fetch them again.
COPY requirements.txt requirements.lock /source/
RUN pip install --no-cache-dir --requirement /source/requirements.txt --constraint /source/requirements.lock
COPY . /source/
RUN pip install --no-cache-dir --no-deps /source && rm -r /source

# A new volume takes its owner and mode from these folders.
RUN useradd --create-home --uid 10001 soillab && install -d -o soillab -g soillab -m 700 /data /backups
USER 10001
WORKDIR /home/soillab
ENV SOILLAB_DATA_DIR=/data PYTHONUNBUFFERED=1 WEB_CONCURRENCY=2
VOLUME /data
EXPOSE 8000

HEALTHCHECK --interval=30s --timeout=10s --start-period=60s \
    CMD ["python", "-c", "import urllib.request as web; web.urlopen('http://127.0.0.1:8000/health/', timeout=8)"]
CMD ["gunicorn", "labsite.wsgi", "--bind=0.0.0.0:8000", "--threads=4", "--timeout=120"]
